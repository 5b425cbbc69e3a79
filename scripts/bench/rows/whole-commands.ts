// What someone who swaps `stim` for `qecpipe` waits for: each command from start to exit, from a file to a file.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Instruction } from '../../../src/circuit/circuit.js'
import { parseCircuit } from '../../../src/circuit/parse.js'
import { printCircuit } from '../../../src/circuit/print.js'
import { countBits } from '../../../src/core/bits.js'
import { parseErrorModel } from '../../../src/error-model/parse.js'
import { stimCommand } from '../../peers/run.js'
import { type Comparison, median, medianSeconds, type Row, timed } from '../row.js'
import { largestDifference, mergedMechanisms } from '../same-model.js'
import { surfaceMemoryCircuit } from '../surface-memory.js'

const CLI = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url))

const run = (program: string, args: readonly string[], input = ''): string =>
  execFileSync(program, args, { input, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 })
const qecpipe = (words: string, ...more: string[]): string => run(process.execPath, [CLI, ...words.split(' '), ...more])
const stim = (words: string, ...more: string[]): string => run(...stimCommand([...words.split(' '), ...more]))

const NOISE = [
  'after_clifford_depolarization',
  'after_reset_flip_probability',
  'before_measure_flip_probability',
  'before_round_data_depolarization',
]
  .map((flag) => `--${flag} 0.001`)
  .join(' ')

const surface = (distance: number) => (): string => printCircuit(surfaceMemoryCircuit(distance, 0.001))

const unrolled = (instructions: readonly Instruction[]): Instruction[] =>
  instructions.flatMap((item) => (item.kind === 'gate' ? item : unrolled(Array(item.count).fill(item.body).flat())))

/** With no REPEAT block. */
const flatSurface = (distance: number) => (): string =>
  printCircuit({ _tag: 'Circuit', instructions: unrolled(surfaceMemoryCircuit(distance, 0.001).instructions) })

const lineForEachGate = (): string =>
  readFileSync(join(process.env.QECPIPE_DATA ?? '', 'circuits/bb144-memory-z-p0.003.stim'), 'utf8')

const PAIRS = 3

type Check = (ours: Buffer, theirs: Buffer) => NonNullable<Comparison['agreement']>

const sameModel: Check = (ours, theirs) => {
  const [a, b] = [ours, theirs].map((text) => mergedMechanisms(parseErrorModel(text)))
  const difference = largestDifference(a, b)
  return {
    agrees: a.size > 0 && difference <= 1e-9,
    detail: `${a.size} mechanisms, within ${difference.toExponential(0)}`,
  }
}

/** Each error's terms, and the Paulis and results of its faults. Places are lines in ours, and instructions in Stim's. */
const explained = (text: Buffer): string[] =>
  text
    .toString()
    .split('ExplainedError {')
    .slice(1)
    .map((error) => (error.match(/(dem_error_terms|flipped_[\w.]+): .*/g) ?? []).sort().join())
    .sort()

const sameFaults: Check = (ours, theirs) => {
  const [a, b] = [explained(ours), explained(theirs)]
  const alike = a.filter((error, i) => error === b[i]).length
  return {
    agrees: alike > 0 && alike === a.length && alike === b.length,
    detail: `${alike} of ${b.length} errors alike`,
  }
}

/** Ones come in clusters, and a random stabilizer repeats in every round, so the tolerance is a share, not a σ. */
const sameOnes =
  (format: string): Check =>
  (ours, theirs) => {
    const onesIn = (byte: number): number => (format === '01' ? Number(byte === 49) : countBits(byte))
    const [a, b] = [ours, theirs].map((bytes) => bytes.reduce((sum, byte) => sum + onesIn(byte), 0))
    const agrees = ours.length === theirs.length && Math.abs(a - b) < 0.02 * b
    return { agrees, detail: `${a} and ${b} ones, in ${ours.length} and ${theirs.length} bytes` }
  }

/** In the sparse formats, a file's size goes with its number of ones. */
const sameSize: Check = (ours, theirs) => ({
  agrees: Math.abs(ours.length - theirs.length) < 0.02 * theirs.length,
  detail: `${ours.length} and ${theirs.length} bytes`,
})

const sameBytes: Check = (ours, theirs) => ({
  agrees: ours.some((byte) => byte !== 0) && ours.equals(theirs),
  detail: `${ours.length} and ${theirs.length} bytes, compared`,
})

const sameCircuit: Check = (ours, theirs) => {
  const [a, b] = [ours, theirs].map((text) => Buffer.from(printCircuit(parseCircuit(text))))
  return sameBytes(a, b)
}

/** What makes each input file, by the flag that names it. A lone one is for `--in`. */
type Inputs = (() => string) | Readonly<Record<string, () => string | Buffer>>

const beside = (words: string, subject: string, inputs: Inputs, check: Check): Row => ({
  name: `Whole command: \`${words}\`, ${subject}`,
  run() {
    const folder = mkdtempSync(join(tmpdir(), 'qecpipe-bench-'))
    try {
      const files = Object.entries(typeof inputs === 'function' ? { in: inputs } : inputs).flatMap(([flag, make]) => {
        writeFileSync(join(folder, flag), make())
        return [`--${flag}`, join(folder, flag)]
      })
      const [ourOutput, theirOutput] = ['ours', 'theirs'].map((name) => join(folder, name))
      // In turn, so that a drift in the machine's speed falls on both alike.
      const pairs = Array.from({ length: PAIRS }, () => [
        timed(() => qecpipe(words, ...files, '--out', ourOutput)).seconds,
        timed(() => stim(words, ...files, '--out', theirOutput)).seconds,
      ])
      const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])))
      const agreement = check(readFileSync(ourOutput), readFileSync(theirOutput))
      return { peer: 'Stim', unit: 'run', ours, theirs, target: 1, agreement }
    } finally {
      rmSync(folder, { recursive: true })
    }
  },
})

const sampling = (command: string, shots: number, format: string, subject: string, makeInput: () => string): Row =>
  beside(
    `${command} --shots ${shots} --out_format ${format} --seed 1`,
    subject,
    makeInput,
    ['01', 'b8', 'ptb64'].includes(format) ? sameOnes(format) : sameSize,
  )

/** Our shots of the d=11 circuit. Stim writes to a pipe too slowly. */
const shotsOf = (command: string, shots: number, format: string) => (): Buffer =>
  execFileSync(process.execPath, [CLI, ...`${command} --shots ${shots} --out_format ${format} --seed 1`.split(' ')], {
    input: surface(11)(),
    maxBuffer: 2 ** 29,
  })

const m2d = (shots: number, format: string): Row =>
  beside(
    `m2d --in_format ${format} --out_format b8`,
    `d=11, ${shots} shots`,
    { circuit: surface(11), in: shotsOf('sample', shots, format) },
    sameBytes,
  )

const startUp = (words: string, makeInput = (): string => ''): Row => ({
  name: `Start-up over bare Node: \`${words}\``,
  run() {
    const input = makeInput()
    const seconds = (args: readonly string[]): number => medianSeconds(() => run(process.execPath, args, input), 7)
    return { value: seconds([CLI, ...words.split(' ')]) - seconds(['-e', '0']), unit: 's', atMost: 0.1 }
  },
})

export const rows: readonly Row[] = [
  startUp('--version'),
  startUp('memory --distance 3 --p 0.001 --max_shots 1000'),
  startUp('detect', surface(3)),
  startUp('analyze_errors', surface(3)),
  beside(
    'explain_errors',
    'd=9, 20 rounds',
    () => stim(`gen --code surface_code --task rotated_memory_z --distance 9 --rounds 20 ${NOISE}`),
    sameFaults,
  ),
  beside(
    'analyze_errors',
    'colour code, d=21',
    () => stim(`gen --code color_code --task memory_xyz --distance 21 --rounds 21 ${NOISE}`),
    sameModel,
  ),
  beside(
    'analyze_errors',
    'bb144, both bases, 24 rounds',
    () => qecpipe('gen --code bb144 --task memory_xz --rounds 24 --p 0.001'),
    sameModel,
  ),
  sampling('sample_dem', 5000, 'b8', 'd=29', () =>
    run(...stimCommand(['analyze_errors', '--decompose_errors', '--fold_loops']), surface(29)()),
  ),
  sampling('sample', 5000, 'b8', 'd=31', surface(31)),
  sampling('detect', 5000, 'b8', 'd=31', surface(31)),
  sampling('detect', 1000, '01', 'd=31', surface(31)),
  sampling('detect', 3_000_000, 'b8', 'd=5', surface(5)),
  sampling('detect', 300_000, 'b8', 'd=11', surface(11)),
  sampling('detect', 50_000, 'b8', 'd=25', surface(25)),
  sampling('detect', 30_000, 'b8', 'd=25 with no REPEAT', flatSurface(25)),
  sampling('sample', 64, 'b8', 'd=11, 10,000 rounds', () =>
    stim(`gen --code surface_code --task rotated_memory_z --distance 11 --rounds 10000 ${NOISE}`),
  ),
  sampling('detect', 384_000, 'ptb64', 'd=11', surface(11)),
  sampling('detect', 150_000, 'hits', 'd=11', surface(11)),
  sampling('sample', 80_000, 'r8', 'd=11', surface(11)),
  sampling('sample_dem', 2000, 'b8', 'd=25 with no repeat', () =>
    run(...stimCommand(['analyze_errors', '--decompose_errors']), surface(25)()),
  ),
  ...[
    sampling('detect', 150_000, 'b8', 'bb144 with a line for each gate', lineForEachGate),
    beside('analyze_errors', 'bb144 with a line for each gate', lineForEachGate, sameModel),
  ].map((row) => ({ ...row, needsPublicData: true })),
  beside('analyze_errors --decompose_errors --fold_loops', 'd=31', surface(31), sameModel),
  m2d(384_000, 'b8'),
  m2d(128_000, 'r8'),
  m2d(40_000, '01'),
  m2d(40_000, 'dets'),
  beside(
    'convert --num_detectors 1320 --in_format b8 --out_format hits',
    '50,000 shots',
    { in: shotsOf('detect', 50_000, 'b8') },
    sameBytes,
  ),
  beside(
    `gen --code surface_code --task rotated_memory_z --distance 151 --rounds 151 --after_clifford_depolarization 0.001`,
    '45,601 qubits',
    {},
    sameCircuit,
  ),
]

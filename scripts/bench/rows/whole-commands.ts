// What someone who swaps `stim` for `qecpipe` waits for: each command from start to exit, from a file to a file.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { printCircuit } from '../../../src/circuit/print.js'
import { countBits } from '../../../src/core/bits.js'
import { parseErrorModel } from '../../../src/error-model/parse.js'
import { stimCommand } from '../../peers/run.js'
import { type Comparison, medianSeconds, type Row } from '../row.js'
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
    const onesIn = (byte: number): number => (format === 'b8' ? countBits(byte) : Number(byte === 49))
    const [a, b] = [ours, theirs].map((bytes) => bytes.reduce((sum, byte) => sum + onesIn(byte), 0))
    const agrees = ours.length === theirs.length && Math.abs(a - b) < 0.02 * b
    return { agrees, detail: `${a} and ${b} ones, in ${ours.length} and ${theirs.length} bytes` }
  }

const beside = (words: string, subject: string, makeInput: () => string, check: Check): Row => ({
  name: `Whole command: \`${words}\`, ${subject}`,
  run() {
    const folder = mkdtempSync(join(tmpdir(), 'qecpipe-bench-'))
    try {
      const [input, ourOutput, theirOutput] = ['input', 'ours', 'theirs'].map((name) => join(folder, name))
      writeFileSync(input, makeInput())
      const ours = medianSeconds(() => qecpipe(words, '--in', input, '--out', ourOutput))
      const theirs = medianSeconds(() => stim(words, '--in', input, '--out', theirOutput))
      const agreement = check(readFileSync(ourOutput), readFileSync(theirOutput))
      return { peer: 'Stim', unit: 'run', ours, theirs, target: 1, agreement }
    } finally {
      rmSync(folder, { recursive: true })
    }
  },
})

const sampling = (command: string, shots: number, format: string, subject: string, makeInput: () => string): Row =>
  beside(`${command} --shots ${shots} --out_format ${format} --seed 1`, subject, makeInput, sameOnes(format))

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
]

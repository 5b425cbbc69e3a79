import { type Command, Option } from 'commander'
import { fail, unwrap } from '../../core/errors.js'
import { RARE_METHODS, type RareMethod } from '../../experiments/rare/estimate.js'
import * as Rare from '../../experiments/rare/public.js'
import { resolveDecoder } from '../../node/decoder-module.js'
import { writeOutput } from '../../node/files.js'
import { type CodeFlags, readCode, withCodeFlags } from '../code-input.js'
import { choiceFlag, listFlag, probabilityFlag, realFlag, withExamples } from '../flags.js'
import { type PauliNoiseFlags, pauliModelsOf, withPauliNoiseFlags } from '../pauli-noise-flags.js'
import { withProgram } from '../program-input.js'

interface Flags extends CodeFlags, PauliNoiseFlags {
  readonly in?: string
  readonly scale?: readonly number[]
  readonly code?: string
  readonly p?: readonly number[]
  readonly decoder?: string
  readonly method: RareMethod
  readonly effort: number
  readonly seed?: string
  readonly out?: string
  readonly json?: boolean
}

async function ofCode(flags: Flags, shared: Rare.Options): Promise<Rare.Estimate> {
  const [p, ...rates] = flags.p ?? fail('InvalidInput', 'a code needs --p, such as --p 1e-4,1e-3')
  const [model, ...others] = pauliModelsOf(flags)
  if (others.length > 0) fail('InvalidInput', 'one run takes one --bias')
  return unwrap(Rare.code({ ...shared, noise: { ...model, p }, rates })(await readCode(flags.code, flags)))
}

async function run(flags: Flags, codeFlags: readonly string[]): Promise<void> {
  const { method, effort, seed } = flags
  const shared = {
    method,
    effort,
    seed,
    decoder: flags.decoder === undefined ? undefined : await resolveDecoder(flags.decoder),
  }
  const isCode = codeFlags.some((name) => name in flags)
  const scales = flags.scale?.filter((scale) => scale !== 1)
  const estimate = isCode
    ? await ofCode(flags, shared)
    : await withProgram(flags.in, (program) => unwrap(Rare.circuit({ ...shared, scales })(program)))
  const axis = isCode ? 'p' : 'scale'
  const curve = estimate.curve.map(({ strength, ...interval }) => ({ [axis]: strength, ...interval }))
  const short = (value: number): string => value.toExponential(2)
  const lines = [
    `${axis.padStart(10)}${'per shot'.padStart(11)}  95% interval`,
    ...estimate.curve.map(
      ({ strength, rate, low, high }) =>
        `${String(strength).padStart(10)}${short(rate).padStart(11)}  [${short(low)}, ${short(high)}]`,
    ),
    `method: ${estimate.method}; decoder: ${estimate.decoder}; errors decoded: ${estimate.decoded}; seed: ${estimate.seed}`,
  ]
  await writeOutput(flags.out, `${flags.json ? JSON.stringify({ ...estimate, curve }) : lines.join('\n')}\n`)
}

export function define(command: Command): void {
  command
    .option('--code <spec>', 'a code, such as surface:d=9, in place of a circuit')
    .option(
      '--p <list>',
      "the chances of an error on each qubit; the first gives the decoder's weights",
      listFlag(probabilityFlag),
    )
  withPauliNoiseFlags(withCodeFlags(command))
  const codeFlags = command.options.map((option) => option.attributeName())
  withExamples(
    command,
    'rare --in circuit.stim --decoder matching --scale 0.1,0.3',
    'rare --code surface:d=9 --p 1e-4,1e-3',
  )
    .addOption(new Option('--in <file>', 'the circuit (default: standard input)').conflicts(codeFlags))
    .addOption(
      new Option('--scale <list>', "further points, as multiples of the circuit's noise")
        .argParser(listFlag(realFlag))
        .conflicts(codeFlags),
    )
    .option('--decoder <spec>', 'a decoder or decoder module (default: one that fits)')
    .option('--method <name>', RARE_METHODS.join(', '), choiceFlag(RARE_METHODS), 'auto')
    .option('--effort <factor>', 'multiplies the work; try 0.01 with a slow decoder', realFlag, 1)
    .option('--seed <seed>', 'the same seed gives the same estimate (default: drawn, and reported)')
    .option('--out <file>', 'where to write (default: standard output)')
    .option('--json', 'print one JSON document')
    .action((flags: Flags) => run(flags, codeFlags))
}

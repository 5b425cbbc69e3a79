import { type Command, Option } from 'commander'
import type { Program } from '../../compile/program.js'
import { fail, unwrap } from '../../core/errors.js'
import { parseErrorModel } from '../../error-model/parse.js'
import { EXACT_ENGINES, type ExactEngineChoice } from '../../experiments/exact/distribution.js'
import { type Distribution, type ExactRate, exactDistribution, exactRate } from '../../experiments/exact/public.js'
import { resolveDecoder } from '../../node/decoder-module.js'
import { useDenseThreads } from '../../node/dense/threads.js'
import { withInput, withOutput, writeOutput } from '../../node/files.js'
import { choiceFlag, positiveCountFlag, withExamples } from '../flags.js'
import { withCircuitFlags, withProgram } from '../program-input.js'

interface Flags {
  readonly in?: string
  readonly out?: string
  readonly of?: 'measurements' | 'detectors'
  readonly decoder?: string
  readonly dem?: string
  readonly postselect_all?: boolean
  readonly engine: ExactEngineChoice
  readonly processes?: number
  readonly json?: boolean
}

const LINES_AT_ONCE = 10_000
/** A resolution past this share of the rate reaches the digits that people quote. */
const COARSE = 1e-4

// An object would put keys such as "10" before "01", so the JSON is written piece by piece.
function writeDistribution({ distribution, engine }: Distribution, { out, json }: Flags): Promise<void> {
  const rows = [...distribution].map(([bits, chance], i) =>
    json ? `${i === 0 ? '' : ','}"${bits}":${chance}` : `${bits}  ${chance}\n`,
  )
  return withOutput(out, async (write) => {
    if (json) await write(`{"engine":"${engine}","distribution":{`)
    for (let first = 0; first < rows.length; first += LINES_AT_ONCE)
      await write(rows.slice(first, first + LINES_AT_ONCE).join(''))
    if (json) await write('}}\n')
  })
}

function writeRate(
  { logicalErrorRate, resolution, discardRate, engine, decoder, errorModel }: ExactRate,
  flags: Flags,
): Promise<void> {
  if (resolution > COARSE * logicalErrorRate) {
    console.error(
      `warning: rounding may have moved this rate by about ${resolution.toExponential(0)}; do not trust it more finely`,
    )
  }
  const fields = {
    logical_error_rate: logicalErrorRate,
    resolution,
    discard_rate: discardRate,
    engine,
    decoder,
    error_model: errorModel,
  }
  const lines = Object.entries(fields).map(([name, value]) => `${name.replaceAll('_', ' ')}: ${value}`)
  return writeOutput(flags.out, `${flags.json ? JSON.stringify(fields) : lines.join('\n')}\n`)
}

async function run(flags: Flags): Promise<void> {
  const { of, engine, dem } = flags
  unwrap(useDenseThreads(flags.processes))
  if (flags.decoder === undefined) {
    if (dem !== undefined || flags.postselect_all) fail('InvalidInput', '--dem and --postselect_all need --decoder')
    return writeDistribution(
      await withProgram(flags.in, (program) => unwrap(exactDistribution({ of, engine })(program))),
      flags,
    )
  }
  const decoder = await resolveDecoder(flags.decoder)
  const errorModel = dem === undefined ? undefined : await withInput(dem, parseErrorModel)
  const rateOf = (program: Program): ExactRate => {
    const postselectedDetectors = flags.postselect_all ? [...Array(program.detectorCount).keys()] : undefined
    return unwrap(exactRate({ decoder, errorModel, engine, postselectedDetectors })(program))
  }
  return writeRate(await withProgram(flags.in, rateOf), flags)
}

export function define(command: Command): void {
  const of = new Option(
    '--of <what>',
    'the distribution of measurements (the default), or of detectors and then observables',
  )
  withCircuitFlags(
    withExamples(command, 'exact --in circuit.stim --of detectors', 'exact --in circuit.stim --decoder lookup'),
  )
    .addOption(of.argParser(choiceFlag(['measurements', 'detectors'])).conflicts('decoder'))
    .option('--decoder <spec>', 'give the logical error rate under this decoder')
    .option('--dem <file>', "the decoder's error model (default: the circuit's own, or that of its Pauli twirl)")
    .option('--postselect_all', 'discard the shots in which any detector fires')
    .option('--engine <name>', EXACT_ENGINES.join(', '), choiceFlag(EXACT_ENGINES), 'auto')
    .option('--processes <count>', 'threads for large states (default: all cores)', positiveCountFlag)
    .option('--json', 'print one JSON document')
    .action(run)
}

import { type Command, Option } from 'commander'
import { lowerToClifford } from '../../compile/clifford.js'
import type { CliffordProgram } from '../../compile/program.js'
import type { Symptom } from '../../error-model/error-model.js'
import { type ExplainedError, explainErrors } from '../../error-model/explain.js'
import { extractErrorModel } from '../../error-model/extract.js'
import { flattenErrorModel } from '../../error-model/flatten.js'
import { symptomAt } from '../../error-model/mechanisms.js'
import { parseErrorModel } from '../../error-model/parse.js'
import { printExplanations } from '../../error-model/print-explanation.js'
import { shortestGraphlikeError } from '../../error-model/shortest-error.js'
import { withInput } from '../../node/files.js'
import { withExamples } from '../flags.js'
import { withCircuitFlags, withProgram } from '../program-input.js'
import { writePieces } from '../write-pieces.js'

interface Flags {
  readonly in?: string
  readonly out?: string
  readonly dem_filter?: string
  readonly single?: boolean
  readonly shortest_graphlike?: boolean
  readonly json?: boolean
}

function symptomsIn(bytes: Uint8Array): Symptom[] {
  const mechanisms = flattenErrorModel(parseErrorModel(bytes))
  return Array.from(mechanisms.probabilities, (_, mechanism) => symptomAt(mechanisms, mechanism))
}

/** Probabilities do not matter to a distance, so approximating them loses nothing. */
const shortestIn = (program: CliffordProgram): Symptom[] =>
  shortestGraphlikeError(flattenErrorModel(extractErrorModel(program, { approximateDisjointErrors: true })))

function* jsonPieces(errors: readonly ExplainedError[], distance: number | undefined): Generator<string> {
  yield `{${distance === undefined ? '' : `"distance":${distance},`}"errors":[`
  for (const [i, { symptom, faults }] of errors.entries()) {
    const plain = faults.map(({ instruction: { gate, line, tag }, targetRange, ...rest }) => {
      return { gate, line, tag, target_range: targetRange, ...rest }
    })
    yield `${i > 0 ? ',' : ''}${JSON.stringify({ ...symptom, faults: plain })}`
  }
  yield ']}\n'
}

async function run(flags: Flags): Promise<void> {
  const filter = flags.dem_filter === undefined ? undefined : await withInput(flags.dem_filter, symptomsIn)
  const pieces = await withProgram(flags.in, (compiled): Iterable<string> => {
    const program = lowerToClifford(compiled)
    const shortest = flags.shortest_graphlike ? shortestIn(program) : undefined
    const errors = explainErrors(program, { symptoms: shortest ?? filter, single: flags.single })
    if (flags.json) return jsonPieces(errors, shortest?.length)
    const text = printExplanations(program, errors)
    return shortest === undefined ? text : [`graphlike distance: ${shortest.length}\n`, ...text]
  })
  await writePieces(flags.out, pieces)
}

export function define(command: Command): void {
  const shortest = new Option(
    '--shortest_graphlike',
    "explain a shortest undetectable logical error among graphlike ones, and print its length: the circuit's distance",
  )
  withExamples(
    withCircuitFlags(command),
    'explain_errors --in circuit.stim --dem_filter errors.dem --single',
    'explain_errors --in circuit.stim --shortest_graphlike --single',
  )
    .option('--dem_filter <file>', 'an error model whose errors to explain (default: every error of the circuit)')
    .option('--single', 'give only the simplest fault of each error')
    .addOption(shortest.conflicts('dem_filter'))
    .option('--json', 'print one JSON document')
    .action(run)
}

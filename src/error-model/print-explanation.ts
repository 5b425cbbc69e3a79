// Explanations as text, laid out as Stim's are, with lines of the file in place of instruction numbers.
import { qubitOf, type Target } from '../circuit/circuit.js'
import { printInstruction, printTarget } from '../circuit/print.js'
import type { Program } from '../compile/program.js'
import { type Coordinates, locateDetectors, qubitCoordinates } from './coordinates.js'
import type { CircuitFault, ExplainedError, PauliFactor } from './explain.js'

type Places = ReadonlyMap<number, Coordinates>

const coordsOf = (coordinates: Coordinates = []): string =>
  coordinates.length === 0 ? '' : `[coords ${coordinates.join(',')}]`

const printFactors = (factors: readonly PauliFactor[], places: Places): string =>
  factors.map(({ pauli, qubit }) => `${pauli}${qubit}${coordsOf(places.get(qubit))}`).join('*')

const atLine = (line: number | undefined, what: string): string =>
  line === undefined ? `at ${what}` : `at line ${line} (${what})`

function printResolved({ instruction, targetRange }: CircuitFault, places: Places): string {
  const placed = (target: Target): string =>
    printTarget(target) + (instruction.gate === 'MPAD' ? '' : coordsOf(places.get(qubitOf(target) ?? -1)))
  const targets = instruction.targets.slice(...targetRange).map(placed)
  return `${printInstruction({ ...instruction, targets: [] })} ${targets.join(' ').replaceAll(' * ', '*')}`
}

function faultLines(fault: CircuitFault, places: Places): string[] {
  const { instruction, paulis, result, loops } = fault
  const [start, end] = fault.targetRange
  const trace = [
    `(after ${fault.ticks} TICKs)`,
    ...loops.flatMap(({ line, count, completed }) => [
      atLine(line, `a REPEAT ${count} block`),
      `after ${completed} completed iterations`,
    ]),
    atLine(instruction.line, instruction.gate),
    `at ${end === start + 1 ? `target #${end}` : `targets #${start + 1} to #${end}`} of the instruction`,
    `resolving to ${printResolved(fault, places)}`,
  ]
  const fields = [
    paulis.length > 0 && `flipped_pauli_product: ${printFactors(paulis, places)}`,
    result && `flipped_measurement.measurement_record_index: ${result.index}`,
    result?.measured.length && `flipped_measurement.measured_observable: ${printFactors(result.measured, places)}`,
    'Circuit location stack trace:',
    ...trace.map((line) => `    ${line}`),
  ]
  return ['CircuitErrorLocation {', ...fields.flatMap((field) => (field ? `    ${field}` : [])), '}']
}

/** One piece of text for each error, since all together can be longer than a string may be. */
export function* printExplanations(program: Program, errors: readonly ExplainedError[]): Generator<string> {
  const places = qubitCoordinates(program)
  const detectors = locateDetectors(
    program,
    errors.flatMap(({ symptom }) => symptom.detectors),
  )
  for (const { symptom, faults } of errors) {
    const terms = [
      ...symptom.detectors.map((index) => `D${index}${coordsOf(detectors.get(index)?.coordinates)}`),
      ...symptom.observables.map((index) => `L${index}`),
    ]
    const lines =
      faults.length === 0
        ? ['[no single circuit error had these exact symptoms]']
        : faults.flatMap((fault) => faultLines(fault, places))
    yield `ExplainedError {\n    dem_error_terms: ${terms.join(' ')}\n    ${lines.join('\n    ')}\n}\n`
  }
}

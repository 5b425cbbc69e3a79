// The message for a detector or observable that is random even without noise.
import type { GateInstruction } from '../../circuit/circuit.js'
import type { CliffordProgram, PauliProduct } from '../../compile/program.js'
import { findOperation } from '../../compile/walk.js'
import { fail } from '../../core/errors.js'
import { locateDetectors, qubitCoordinates } from '../coordinates.js'
import type { Symptom } from '../error-model.js'

/** A measurement or reset of a product. With no source, it is a qubit's initial |0⟩. */
export interface Collapse {
  readonly source?: GateInstruction
  readonly product: Pick<PauliProduct, 'qubits' | 'paulis'>
}

const MOST_NAMED = 5

const onLine = (source: GateInstruction | undefined): string =>
  source?.line === undefined ? '' : ` on line ${source.line}`

const atPoint = (coordinates: readonly number[] = []): string =>
  coordinates.length === 0 ? '' : ` at (${coordinates.join(', ')})`

const firstFew = (names: readonly string[], separator: string): string =>
  names.slice(0, MOST_NAMED).join(separator) + (names.length > MOST_NAMED ? `${separator}…` : '')

function describeCollapse(program: CliffordProgram, { source, product }: Collapse): string {
  const ids = product.qubits.map((qubit) => program.qubitIds[qubit])
  const factors = ids.map((id, i) => `${'IXZY'[product.paulis[i]]}${id}`)
  const qubit = `qubit ${ids[0]}${atPoint(qubitCoordinates(program).get(ids[0]))}`
  if (source === undefined) return `the initial |0⟩ of ${qubit}`
  const isSingle = ids.length === 1 && source.gate !== 'MPP'
  return `${source.gate} of ${isSingle ? qubit : firstFew(factors, '*')}${onLine(source)}`
}

/** Names an observable if there is one, since no option admits a random observable. */
export function failRandomParity(program: CliffordProgram, random: Symptom, collapse: Collapse): never {
  const names = [...random.observables.map((index) => `L${index}`), ...random.detectors.map((index) => `D${index}`)]
  const others = names.length > 1 ? ` (as ${names.length > 2 ? 'do' : 'does'} ${firstFew(names.slice(1), ', ')})` : ''
  const cause = `is not deterministic: it anticommutes with ${describeCollapse(program, collapse)}${others}`
  if (random.observables.length > 0) {
    const [index] = random.observables
    const include = findOperation(program, (operation) => operation.kind === 'observable' && operation.index === index)
    return fail('NonDeterministic', `observable ${names[0]} ${cause}`, { line: include?.source.line })
  }
  const [{ source, coordinates }] = locateDetectors(program, [random.detectors[0]]).values()
  return fail('NonDeterministic', `detector ${names[0]}${atPoint(coordinates)} ${cause}`, { line: source.line })
}

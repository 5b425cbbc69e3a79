// Programs in which qubits leak or are lost: how other passes refuse them, and the form that the stabilizer engines run.
import type { CliffordGateName, GateName } from '../circuit/gates.js'
import { AXIS_OF } from '../circuit/pauli-code.js'
import { fail } from '../core/errors.js'
import { isClifford, parityGates, rotationGates } from './clifford.js'
import { describeLeakage, hasTransport, isPairGate, withContacts } from './leakage-operations.js'
import type {
  CliffordGate,
  CliffordOperation,
  Leakage,
  LeakyOperation,
  LeakyProgram,
  MeasureProducts,
  Operation,
  PauliProduct,
  Program,
} from './program.js'
import { findOperation, findUnusual, mapOperations } from './walk.js'

/** The gates in which a leaked qubit randomises its partner. They are those of deltakit-stim. */
const CONTACT_GATES: ReadonlySet<GateName> = new Set(['CX', 'CY', 'CZ', 'SQRT_XX', 'SQRT_XX_DAG'])

/** The gate that gathers each pair measurement on its first qubit. */
const PAIR_GATHERERS: Readonly<Partial<Record<GateName, CliffordGateName>>> = { MXX: 'CX', MYY: 'CY', MZZ: 'XCZ' }

const NO_TRANSPORT = [0, 0, 0, 0]

/** The program's first operation of leakage or loss. */
export const firstLeakage = (program: Program): Leakage | undefined =>
  findUnusual(program, ({ kind }) => kind === 'leakage') as Leakage | undefined

/** Whether an operation takes qubits out of every gate, which no Pauli frame can follow. */
export const removesQubits = (operation: Operation): operation is Leakage =>
  operation.kind === 'leakage' && (operation.action === 'lose' || operation.action === 'strand')

/** Whether an operation leaks qubits that then stay in their gates. */
export const leaksQubits = (operation: Operation): operation is Leakage =>
  operation.kind === 'leakage' && operation.action === 'leak'

/** Fails, naming the line, if the program has leakage or loss. `who` is what cannot handle them. */
export function requireNoLeakage(program: Program, who: string): void {
  const found = firstLeakage(program)
  if (found !== undefined) fail('Unsupported', describeLeakage(found, who), { line: found.source.line })
}

/** The first gate on several qubits, in a program that leaks, that does not randomise a leaked qubit's partner. */
export function firstSparingGate(program: Program): Operation | undefined {
  if (findUnusual(program, leaksQubits) === undefined) return undefined
  return findOperation(lowerToLeaky(program), (operation) => {
    if (operation.kind !== 'clifford' || CONTACT_GATES.has(operation.gate) || operation.gate === 'II') return false
    return isPairGate(operation)
  })
}

const inQubitOrder = ({ qubits, paulis, negated }: PauliProduct): PauliProduct => {
  const order = qubits.map((_, i) => i).sort((a, b) => qubits[a] - qubits[b])
  return { qubits: order.map((i) => qubits[i]), paulis: order.map((i) => paulis[i]), negated }
}

/** A measurement of products as gates and measurements of single qubits, since it matters which gates they are. */
function gatheredProducts(operation: MeasureProducts): CliffordOperation[] {
  const { source, flipProbability, unequalFlips } = operation
  const gatherer = PAIR_GATHERERS[source.gate]
  return operation.products.flatMap((given): CliffordOperation[] => {
    if (given.qubits.length === 0) return [{ ...operation, products: [given] }]
    const product = gatherer === undefined ? inQubitOrder(given) : given
    const gates = (gatherer === undefined ? parityGates(product) : [[gatherer, product.qubits] as const]).map(
      ([gate, targets]): CliffordGate => ({ kind: 'clifford', source, gate, targets: Uint32Array.from(targets) }),
    )
    const measure: CliffordOperation = {
      kind: 'measure',
      source,
      basis: gatherer === undefined ? AXIS_OF.Z : product.paulis[0],
      reset: false,
      targets: Uint32Array.of(product.qubits[0]),
      inverted: Uint8Array.of(Number(product.negated)),
      flipProbability,
      unequalFlips,
    }
    return [...gates, measure, ...gates.toReversed()]
  })
}

/** A product with a missing factor has no meaning, so it is refused on any qubit that can be lost. */
function requireWholeProducts(program: Program): void {
  const removable = new Set<number>()
  findOperation(program, (operation) => {
    if (removesQubits(operation)) for (const qubit of operation.targets) removable.add(qubit)
    return false
  })
  if (removable.size === 0) return
  const found = findOperation(program, (operation) => {
    const products =
      operation.kind === 'measure-products'
        ? operation.products
        : operation.kind === 'rotation'
          ? [operation.product]
          : []
    return products.some(({ qubits }) => qubits.length > 1 && qubits.some((qubit) => removable.has(qubit)))
  })
  if (found === undefined) return
  const { gate, line } = found.source
  const message = `${gate} acts on a product of qubits of which one may be lost, and then has no meaning; write it as two-qubit gates and measurements of single qubits`
  fail('Unsupported', message, { line })
}

/**
 * A program with leakage or loss as the stabilizer engines run it: products are gathered on one qubit by gates, and a
 * contact follows each gate that has one. Fails, naming the line, if it has other than Clifford gates and Pauli noise.
 */
export function lowerToLeaky(program: Program): LeakyProgram {
  const obstacle = findOperation(program, (operation) => operation.kind !== 'leakage' && !isClifford(operation))
  if (obstacle !== undefined) {
    const { gate, line } = obstacle.source
    const message = `${gate} is neither a Clifford gate nor Pauli noise, and no engine runs it together with leakage or loss`
    fail('Unsupported', message, { line })
  }
  requireWholeProducts(program)
  const leaks = findOperation(program, leaksQubits) !== undefined
  const touched = (operation: LeakyOperation): readonly LeakyOperation[] => {
    if (!leaks || operation.kind !== 'clifford' || !CONTACT_GATES.has(operation.gate)) return [operation]
    return hasTransport(operation.source) ? [operation] : withContacts(operation, NO_TRANSPORT)
  }
  return mapOperations(program, (operation) => {
    if (operation.kind === 'rotation')
      return rotationGates({ ...operation, product: inQubitOrder(operation.product) }).flatMap(touched)
    if (operation.kind === 'measure-products') return gatheredProducts(operation).flatMap(touched)
    return touched(operation as LeakyOperation)
  })
}

// A stabilizer circuit that resembles a non-Clifford one, for its decoder's error model. Each operation becomes its
// nearest Clifford gate, and the Pauli twirl of what is left over.
import { cliffordMatrix } from '../circuit/clifford-action.js'
import type { CliffordGateName } from '../circuit/gates.js'
import { AXIS_OF } from '../circuit/pauli-code.js'
import { fail } from '../core/errors.js'
import { isClifford, lowerToClifford, parityGates, rotationGates } from './clifford.js'
import { type GateList, HALFWAY, nearestClifford, pauliWeights } from './nearest-clifford.js'
import type {
  CliffordOperation,
  CliffordProgram,
  ComplexMatrix,
  Kraus,
  Operation,
  Program,
  Rotation,
  Unitary,
} from './program.js'
import { findOperation, mapOperations } from './walk.js'

type Source = Operation['source']

const gatesOf = (source: Source, gates: GateList): CliffordOperation[] =>
  gates.map(([gate, targets]) => ({ kind: 'clifford', source, gate, targets: Uint32Array.from(targets) }))

const noiseOn = (source: Source, qubits: readonly number[], probabilities: Float64Array): CliffordOperation => ({
  kind: 'pauli-noise',
  source,
  arity: qubits.length as 1 | 2,
  probabilities,
  targets: Uint32Array.from(qubits),
})

function twirlRotation(rotation: Rotation): CliffordOperation[] {
  const { source, product, halfTurns } = rotation
  // Ties go towards no turn, so that T and its inverse get the same gate.
  const nearest = (Math.sign(halfTurns) * Math.ceil(2 * Math.abs(halfTurns) - 0.5)) / 2
  const chance = Math.sin(((halfTurns - nearest) * Math.PI) / 2) ** 2
  const error = (qubits: readonly number[], code: number): CliffordOperation => {
    const probabilities = new Float64Array(4 ** qubits.length)
    probabilities[0] = 1 - chance
    probabilities[code] = chance
    return noiseOn(source, qubits, probabilities)
  }
  const gates = rotationGates({ ...rotation, halfTurns: nearest })
  // A correlated error would be shorter, but it would reset the flag that a later ELSE_CORRELATED_ERROR reads.
  const { qubits, paulis } = product
  if (qubits.length <= 2) return [...gates, error(qubits, paulis[0] + 4 * (paulis[1] ?? 0))]
  const gather = gatesOf(source, parityGates(product))
  return [...gates, ...gather, error([qubits[0]], AXIS_OF.Z), ...gather.toReversed()]
}

function twirlUnitary(source: Source, matrix: ComplexMatrix, qubits: readonly number[]): CliffordOperation[] {
  const { gates, errors } = nearestClifford(matrix, qubits)
  return [...gatesOf(source, gates), noiseOn(source, qubits, errors)]
}

function u3Matrix([theta, phi, lambda]: readonly number[]): ComplexMatrix {
  const [cos, sin] = [Math.cos((theta * Math.PI) / 2), Math.sin((theta * Math.PI) / 2)]
  const polar = (size: number, halfTurns: number): number[] =>
    [Math.cos, Math.sin].map((part) => size * part(halfTurns * Math.PI))
  return Float64Array.of(cos, 0, ...polar(-sin, lambda), ...polar(sin, phi), ...polar(cos, phi + lambda))
}

function twirlMatrices(operation: Unitary | Kraus): CliffordOperation[] {
  const { source, targets } = operation
  if (targets.length > 2 || (operation.kind === 'unitary' && operation.controls.length > 0)) {
    fail('Unsupported', `this ${source.gate} has no useful Pauli twirl; give the decoder an error model of your own`, {
      line: source.line,
    })
  }
  if (operation.kind === 'unitary') return twirlUnitary(source, operation.matrix, targets)
  // Noise is twirled about the identity.
  const identity: CliffordGateName = targets.length === 1 ? 'I' : 'II'
  const errors = operation.operators
    .map((operator) => pauliWeights(operator, cliffordMatrix(identity)))
    .reduce((a, b) => a.map((p, code) => p + b[code]))
  return [noiseOn(source, targets, errors)]
}

function twirlOperation(operation: Operation): readonly Operation[] {
  const { source } = operation
  // The three rotations of a U3 may be large and nearly cancel, so it is twirled whole, in place of the one about Y.
  if (operation.kind === 'rotation' && source.gate === 'U3') {
    const { qubits, paulis } = operation.product
    return paulis[0] === AXIS_OF.Y ? twirlUnitary(source, u3Matrix(source.args), qubits) : []
  }
  if (isClifford(operation)) return [operation]
  return operation.kind === 'rotation' ? twirlRotation(operation) : twirlMatrices(operation as Unitary | Kraus)
}

export const twirl = (program: Program): CliffordProgram => lowerToClifford(mapOperations(program, twirlOperation))

/** Whether the twirl of a noiseless program left, of each gate, less than it leaves of `T`. */
export const leavesSmallErrors = (twirled: CliffordProgram): boolean =>
  !findOperation(twirled, (operation) => operation.kind === 'pauli-noise' && operation.probabilities[0] < HALFWAY)

// A stabilizer circuit that resembles a non-Clifford one, for its decoder's error model. Each operation becomes its
// nearest Clifford gate, and the Pauli twirl of what is left over.
import { cliffordMatrix } from '../circuit/clifford-action.js'
import { CLIFFORD_GATE_NAMES, type CliffordGateName, GATES } from '../circuit/gates.js'
import { fail } from '../core/errors.js'
import { isClifford, lowerToClifford, rotationGates } from './clifford.js'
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
import { mapOperations } from './walk.js'

function twirlRotation(rotation: Rotation): CliffordOperation[] {
  const { source, product, halfTurns } = rotation
  // Ties go towards no turn, so that T and its inverse get the same gate.
  const nearest = (Math.sign(halfTurns) * Math.ceil(2 * Math.abs(halfTurns) - 0.5)) / 2
  const probability = Math.sin(((halfTurns - nearest) * Math.PI) / 2) ** 2
  return [
    ...rotationGates({ ...rotation, halfTurns: nearest }),
    { kind: 'correlated-error', source, probability, product, otherwise: false },
  ]
}

/** |tr((P·G)†·K)|² / d² for each Pauli P: the chance of P after the gate G. */
function pauliWeights(operator: ComplexMatrix, gate: ComplexMatrix, side: number): Float64Array {
  return new Float64Array(side * side).map((_, code) => {
    const [x, z] = [(code & 1) | ((code >> 1) & 2), ((code >> 1) & 1) | ((code >> 2) & 2)]
    let [re, im] = [0, 0]
    for (let entry = 0; entry < side * side; entry++) {
      const row = Math.floor(entry / side)
      const sign = (row & z) % 3 === 0 ? 1 : -1
      const at = 2 * ((row ^ x) * side + (entry % side))
      re += sign * (gate[2 * entry] * operator[at] + gate[2 * entry + 1] * operator[at + 1])
      im += sign * (gate[2 * entry] * operator[at + 1] - gate[2 * entry + 1] * operator[at])
    }
    return (re * re + im * im) / (side * side)
  })
}

function twirlMatrices(operation: Unitary | Kraus): CliffordOperation[] {
  const { source } = operation
  const arity = operation.targets.length
  if ((arity !== 1 && arity !== 2) || (operation.kind === 'unitary' && operation.controls.length > 0)) {
    fail('Unsupported', `this ${source.gate} has no useful Pauli twirl; give the decoder an error model of your own`, {
      line: source.line,
    })
  }
  const operators = operation.kind === 'kraus' ? operation.operators : [operation.matrix]
  const errorsAfter = (gate: CliffordGateName): Float64Array =>
    operators
      .map((operator) => pauliWeights(operator, cliffordMatrix(gate), 2 * arity))
      .reduce((a, b) => a.map((p, code) => p + b[code]))
  const candidates = CLIFFORD_GATE_NAMES.filter((name) => GATES[name].arity === arity)
  // Noise is twirled about the identity, which comes first in the table.
  const gate =
    operation.kind === 'kraus'
      ? candidates[0]
      : candidates.reduce((best, name) => (errorsAfter(name)[0] > errorsAfter(best)[0] ? name : best))
  const targets = Uint32Array.from(operation.targets)
  return [
    { kind: 'clifford', source, gate, targets },
    { kind: 'pauli-noise', source, arity, probabilities: errorsAfter(gate), targets },
  ]
}

export const twirl = (program: Program): CliffordProgram =>
  lowerToClifford(
    mapOperations<Operation, Operation>(program, (operation) => {
      if (isClifford(operation)) return operation
      return operation.kind === 'rotation' ? twirlRotation(operation) : twirlMatrices(operation as Unitary | Kraus)
    }),
  )

// The matrices that `UNITARY` and `KRAUS` carry as arguments.
import { fail } from '../core/errors.js'
import type { GateInstruction } from './circuit.js'
import { MAX_MATRIX_QUBITS } from './limits.js'

const COMPLETENESS_TOLERANCE = 1e-9

/** How many of the instruction's targets, counted from the end, its matrices act on. */
export const matrixQubits = ({ gate, args, targets }: GateInstruction): number =>
  gate === 'KRAUS' ? targets.length : Math.log2(args.length / 2) / 2

export function matricesOf(instruction: GateInstruction): Float64Array[] {
  const length = 2 * 4 ** matrixQubits(instruction)
  const count = instruction.args.length / length
  return Array.from({ length: count }, (_, i) =>
    Float64Array.from(instruction.args.slice(i * length, (i + 1) * length)),
  )
}

/** The largest entry of Σ K†K − I. */
function distanceFromComplete(operators: readonly Float64Array[], size: number): number {
  let worst = 0
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) {
      let re = i === j ? -1 : 0
      let im = 0
      for (const operator of operators) {
        for (let k = 0; k < size; k++) {
          const a = 2 * (k * size + i)
          const b = 2 * (k * size + j)
          re += operator[a] * operator[b] + operator[a + 1] * operator[b + 1]
          im += operator[a] * operator[b + 1] - operator[a + 1] * operator[b]
        }
      }
      worst = Math.max(worst, Math.hypot(re, im))
    }
  }
  return worst
}

export function validateMatrices(instruction: GateInstruction): void {
  const { gate, args, targets } = instruction
  const qubits = matrixQubits(instruction)
  const fits = Number.isInteger(qubits) && qubits >= 1 && qubits <= targets.length
  if (!fits || args.length === 0 || args.length % (2 * 4 ** qubits) !== 0) {
    fail(
      'InvalidInput',
      `the matrix of ${gate} does not fit its targets: on k qubits it has 2^k rows and columns, so 2·4^k arguments`,
    )
  }
  if (qubits > MAX_MATRIX_QUBITS)
    fail('LimitExceeded', `${gate} spans ${qubits} qubits; the limit is ${MAX_MATRIX_QUBITS}`)
  const distance = distanceFromComplete(matricesOf(instruction), 2 ** qubits)
  if (!(distance <= COMPLETENESS_TOLERANCE)) {
    const fault = gate === 'KRAUS' ? 'the Kraus operators are not complete: Σ K†K' : 'the matrix is not unitary: U†U'
    fail('InvalidInput', `${fault} is ${distance.toPrecision(2)} away from the identity`)
  }
}

export function adjoint(matrix: readonly number[]): number[] {
  const size = Math.sqrt(matrix.length / 2)
  return matrix.map((_, i) => {
    const part = matrix[2 * (((i >> 1) % size) * size + Math.floor((i >> 1) / size)) + (i & 1)]
    return i & 1 ? 0 - part : part
  })
}

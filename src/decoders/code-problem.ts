// From a code and Pauli noise to a decoding problem.
import { toSparseColumns } from '../algebra/matrix.js'
import { conjugate } from '../algebra/pauli.js'
import { type Code, isCss, type PauliPermutation } from '../codes/code.js'
import { logicalReadout, stabilizersOf } from '../codes/logicals.js'
import { fail } from '../core/errors.js'
import { columnOf, fromColumns, type SparseColumns } from '../core/sparse-columns.js'
import { deformNoise, type QubitNoise } from '../noise/pauli-noise.js'
import type { CodeContext, DecodingProblem } from './problem.js'

export interface CodeProblem extends DecodingProblem {
  readonly context: CodeContext
  /** If a deformation was undone: what each Pauli of the problem is on the code that was given. */
  readonly permutations?: readonly PauliPermutation[]
}

/**
 * A deformed code is decoded as its original under deformed noise, with the same syndromes and logical errors. So XZZX
 * and XY codes reach decoders in CSS form, with the right weights.
 */
export function codeProblem(given: Code, givenNoise: QubitNoise): CodeProblem {
  if (given.fieldOrder !== 2)
    fail('Unsupported', `Pauli noise acts on qubits, but the code is over GF(${given.fieldOrder})`)
  const { deformation } = given
  const undone = deformation && (isCss(deformation.original) || !isCss(given)) ? deformation : undefined
  const code = undone?.original ?? given
  const noise = undone ? deformNoise(givenNoise, undone.permutations) : givenNoise
  const probabilities = new Float64Array(2 * code.n)
  for (let qubit = 0; qubit < code.n; qubit++) {
    probabilities[qubit] = Math.min(1, noise.x[qubit] + noise.y[qubit])
    probabilities[code.n + qubit] = Math.min(1, noise.z[qubit] + noise.y[qubit])
  }
  return {
    detectors: toSparseColumns(conjugate(stabilizersOf(code))),
    observables: toSparseColumns(logicalReadout(code)),
    probabilities,
    context: { code, noise },
    permutations: undone?.permutations,
  }
}

function sumOfTwo(first: Uint32Array, second: Uint32Array): Uint32Array {
  const rows = new Set(first)
  for (const row of second) if (!rows.delete(row)) rows.add(row)
  return Uint32Array.from(rows).sort()
}

/**
 * For decoders that use the correlation of a Y error's halves: 3n mechanisms, X, Z and then Y on each qubit, with Y
 * decomposed. Part j is column j % 2n of the problem when j < 2n; the parts of Y follow in pairs.
 */
export function withYErrors(problem: DecodingProblem, { x, y, z }: QubitNoise): DecodingProblem {
  const n = x.length
  const qubits = [...x.keys()]
  const singles = (matrix: SparseColumns): Uint32Array[] => Array.from({ length: 2 * n }, (_, c) => columnOf(matrix, c))
  const halves = (matrix: SparseColumns, qubit: number): [Uint32Array, Uint32Array] => [
    columnOf(matrix, qubit),
    columnOf(matrix, n + qubit),
  ]
  const whole = (matrix: SparseColumns): SparseColumns =>
    fromColumns(matrix.rowCount, [...singles(matrix), ...qubits.map((qubit) => sumOfTwo(...halves(matrix, qubit)))])
  const parts = (matrix: SparseColumns): SparseColumns =>
    fromColumns(matrix.rowCount, [...singles(matrix), ...qubits.flatMap((qubit) => halves(matrix, qubit))])
  return {
    detectors: whole(problem.detectors),
    observables: whole(problem.observables),
    probabilities: Float64Array.from([...x, ...z, ...y]),
    decomposition: {
      detectors: parts(problem.detectors),
      observables: parts(problem.observables),
      offsets: Uint32Array.from({ length: 3 * n + 1 }, (_, m) => (m <= 2 * n ? m : 2 * m - 2 * n)),
    },
  }
}

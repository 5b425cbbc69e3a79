// A code's problem shows a Y error as two unrelated columns. Decoders that use correlations need it whole.
import { columnOf, fromColumns, type SparseColumns } from '../core/sparse-columns.js'
import type { Symptoms } from '../error-model/mechanisms.js'
import type { QubitNoise } from '../noise/pauli-noise.js'
import { correctionOf, symptomKey } from './corrections.js'
import type { BatchDecoder, DecoderShots } from './decoder.js'
import type { DecodingProblem } from './problem.js'

function sumOfTwo(first: Uint32Array, second: Uint32Array): Uint32Array {
  const rows = new Set(first)
  for (const row of second) if (!rows.delete(row)) rows.add(row)
  return Uint32Array.from(rows).sort()
}

/** 3n mechanisms: X on each qubit, then Z, then Y, which is decomposed into its halves. */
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
    // A code has no heralds, though a corner's X, Z and Y can pass for one.
    heralds: new Uint8Array(problem.detectors.rowCount),
    decomposition: {
      detectors: parts(problem.detectors),
      observables: parts(problem.observables),
      offsets: Uint32Array.from({ length: 3 * n + 1 }, (_, m) => (m <= 2 * n ? m : 2 * m - 2 * n)),
    },
  }
}

/** For each of `faults`, the likeliest column of the problem with the same symptom. */
function columnsLike(faults: Symptoms, problem: DecodingProblem): Uint32Array {
  const { probabilities } = problem
  const rising = [...probabilities.keys()].sort((a, b) => probabilities[a] - probabilities[b])
  const columns = new Map(rising.map((column) => [symptomKey(problem, column), column]))
  return Uint32Array.from({ length: faults.detectors.columnCount }, (_, i) => columns.get(symptomKey(faults, i)) ?? 0)
}

/** Weights given for X and Z errors hold all their causes, so Y errors get none. */
export function withoutYWeights(shots: DecoderShots, columns: number): DecoderShots {
  if (shots.weights === undefined) return shots
  const weights = new Float64Array(1.5 * shots.weights.length).fill(Number.POSITIVE_INFINITY)
  for (let at = 0; at < shots.weights.length; at += columns)
    weights.set(shots.weights.subarray(at, at + columns), 1.5 * at)
  return { ...shots, weights }
}

/** Adds to the `build` of a family that reads decompositions. Corrections are still made of the problem's columns. */
export const buildWithYErrors =
  <Parameters>(build: (problem: DecodingProblem, parameters: Parameters, keepsParts?: boolean) => BatchDecoder) =>
  (problem: DecodingProblem, parameters: Parameters): BatchDecoder => {
    if (problem.context === undefined) return build(problem, parameters)
    const decoder = build(withYErrors(problem, problem.context.noise), parameters, true)
    const columns = columnsLike(decoder.faults, problem)
    return {
      faults: problem,
      caveats: decoder.caveats,
      predict: (shots) => decoder.predict(withoutYWeights(shots, problem.probabilities.length)),
      correct(events) {
        const faults = decoder.correct(events).faults.map((edge) => columns[edge])
        return correctionOf(problem, faults.sort(), events)
      },
    }
  }

// On a code, a Y error gets a column of its own, so that it costs one fault and not two.
import { cancelPairs } from '../../error-model/build.js'
import type { QubitNoise } from '../../noise/pauli-noise.js'
import { correctionOf } from '../corrections.js'
import type { BatchDecoder } from '../decoder.js'
import { DORMANT, NEARLY_CERTAIN } from '../heralds/table.js'
import type { DecodingProblem } from '../problem.js'
import { withoutYWeights, withYErrors } from '../y-errors.js'

/** Noise with independent X and Z errors has a ratio of 1, up to rounding. */
const LEAST_CORRELATION = 1.001

/**
 * Probabilities for X, then Z, then Y on each qubit, whose weights rank Pauli errors as the noise does. A qubit's
 * likeliest Pauli is assumed, by way of its X and Z. Undefined if no Y is likelier than its halves would make it.
 */
function pauliProbabilities({ x, y, z }: QubitNoise, marginals: Float64Array): Float64Array | undefined {
  const n = x.length
  const probabilities = new Float64Array(3 * n)
  let isCorrelated = false
  for (let qubit = 0; qubit < n; qubit++) {
    // Paulis are numbered by their X and Z bits, so that a product is an exclusive or.
    const chances = [Math.max(0, 1 - x[qubit] - y[qubit] - z[qubit]), x[qubit], z[qubit], y[qubit]]
    const likeliest = chances.indexOf(Math.max(...chances))
    const odds = [1, 2, 3].map((pauli) => chances[likeliest ^ pauli] / chances[likeliest])
    isCorrelated ||= odds[2] > LEAST_CORRELATION * odds[0] * odds[1]
    probabilities[2 * n + qubit] = odds[2] / (1 + odds[2])
    for (const half of [0, 1]) {
      const column = half * n + qubit
      const doubt = odds[half] / (1 + odds[half])
      // A half that the problem allows stays possible, so that every syndrome of the problem has a solution.
      const own = Math.max(DORMANT, Math.min((likeliest >> half) & 1 ? 1 - doubt : doubt, NEARLY_CERTAIN))
      probabilities[column] = marginals[column] === 0 || marginals[column] === 1 ? marginals[column] : own
    }
  }
  return isCorrelated ? probabilities : undefined
}

/** Builds a decoder that sees Y errors whole where that helps. Corrections are still made of the problem's columns. */
export function withWholePaulis(
  problem: DecodingProblem,
  build: (problem: DecodingProblem) => BatchDecoder,
): BatchDecoder {
  const noise = problem.context?.noise
  const probabilities = noise && pauliProbabilities(noise, problem.probabilities)
  if (noise === undefined || probabilities === undefined) return build(problem)
  const n = noise.x.length
  const decoder = build({ ...withYErrors(problem, noise), probabilities })
  const halvesOf = (column: number): number[] => (column < 2 * n ? [column] : [column - 2 * n, column - n])
  return {
    faults: problem,
    predict: (shots) => decoder.predict(withoutYWeights(shots, 2 * n)),
    correct(events) {
      const halves = [...decoder.correct(events).faults].flatMap(halvesOf)
      return correctionOf(problem, Uint32Array.from(cancelPairs(halves)), events)
    },
  }
}

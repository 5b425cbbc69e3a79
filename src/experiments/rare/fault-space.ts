// Noise as a number of faults, and then that many draws from one fixed distribution. Only the number depends on the
// strength of the noise, so one set of failure rates by number gives a whole curve.
import { fail } from '../../core/errors.js'
import { columnOf, fromColumns, type SparseColumns } from '../../core/sparse-columns.js'
import type { CodeProblem } from '../../decoders/code-problem.js'
import type { Mechanisms, Symptoms } from '../../error-model/mechanisms.js'

export interface FaultSpace extends Symptoms {
  /** The chance that a draw is each fault. */
  readonly shares: Float64Array
  /** For a code, the qubit of each fault: no two faults of an error are on one qubit. */
  readonly places?: Uint32Array
  /** The most faults that an error can have. */
  readonly capacity: number
  /** At a strength of noise: the mean number of faults, the log of the chance of none, and P(k + 1) / P(k). */
  counts(strength: number): { readonly mean: number; readonly logOfNone: number; ratio(k: number): number }
}

const sum = (values: Iterable<number>): number => [...values].reduce((a, b) => a + b, 0)

/**
 * A mechanism of probability p is the parity of a Poisson count of rate −½·ln(1 − 2p), so faults are independent
 * draws, and a strength multiplies every rate. Mechanisms that a decoder cannot tell apart are merged.
 */
export function circuitFaults(
  { detectors, observables, probabilities }: Mechanisms,
  relevant?: Uint8Array,
): FaultSpace {
  const merged = new Map<string, { detectors: Uint32Array; observables: Uint32Array; rate: number }>()
  for (const [column, p] of probabilities.entries()) {
    const fault = {
      detectors: columnOf(detectors, column).filter((row) => relevant?.[row] !== 0),
      observables: columnOf(observables, column),
    }
    if (p === 0 || fault.detectors.length + fault.observables.length === 0) continue
    if (p >= 0.5)
      fail(
        'Unsupported',
        `an error mechanism has probability ${p}, so failures are not rare: sample the circuit directly`,
      )
    const key = `${fault.detectors} ${fault.observables}`
    merged.set(key, { ...fault, rate: (merged.get(key)?.rate ?? 0) - Math.log1p(-2 * p) / 2 })
  }
  const faults = [...merged.values()]
  const total = sum(faults.map(({ rate }) => rate))
  return {
    detectors: fromColumns(
      detectors.rowCount,
      faults.map((fault) => fault.detectors),
    ),
    observables: fromColumns(
      observables.rowCount,
      faults.map((fault) => fault.observables),
    ),
    shares: Float64Array.from(faults, ({ rate }) => rate / total),
    capacity: faults.length === 0 ? 0 : Number.POSITIVE_INFINITY,
    counts: (scale) => ({ mean: scale * total, logOfNone: -scale * total, ratio: (k) => (scale * total) / (k + 1) }),
  }
}

/** Each qubit fails with the same probability, which is the strength, and then takes X, Y or Z. */
export function codeFaults({ detectors, observables, context: { noise } }: CodeProblem): FaultSpace {
  const n = noise.x.length
  const faults = Array.from(noise.x).flatMap((_, qubit) =>
    [
      { qubit, columns: [qubit], chance: noise.x[qubit] },
      { qubit, columns: [qubit, n + qubit], chance: noise.y[qubit] },
      { qubit, columns: [n + qubit], chance: noise.z[qubit] },
    ].filter(({ chance }) => chance > 0),
  )
  const summed = (matrix: SparseColumns): SparseColumns =>
    fromColumns(
      matrix.rowCount,
      faults.map(({ columns }) => {
        const rows = columns.flatMap((column) => [...columnOf(matrix, column)]).sort((a, b) => a - b)
        return rows.filter((row, i) => row !== rows[i - 1] && row !== rows[i + 1])
      }),
    )
  const total = sum(faults.map(({ chance }) => chance))
  return {
    detectors: summed(detectors),
    observables: summed(observables),
    shares: Float64Array.from(faults, ({ chance }) => chance / total),
    places: Uint32Array.from(faults, ({ qubit }) => qubit),
    capacity: n,
    counts: (p) => ({ mean: n * p, logOfNone: n * Math.log1p(-p), ratio: (k) => ((n - k) * p) / ((k + 1) * (1 - p)) }),
  }
}

/** The chance of each number of faults up to `most`, and a bound on that of more. */
export interface CountChances {
  readonly chances: Float64Array
  readonly beyond: number
}

export function countChances(space: FaultSpace, strength: number, most: number): CountChances {
  const { logOfNone, ratio } = space.counts(strength)
  const chances = new Float64Array(most + 1)
  for (let k = 0, log = logOfNone; k <= most; log += Math.log(ratio(k++))) chances[k] = Math.exp(log)
  // Past the mean the ratios fall, so a geometric series bounds the rest.
  return { chances, beyond: most >= space.capacity ? 0 : (chances[most] * ratio(most)) / (1 - ratio(most)) }
}

// The chance of failure with each number of faults: listed where there are few errors, and otherwise sampled.
import { binomialInterval, type Interval } from '../../core/intervals.js'
import type { Random } from '../../core/random.js'
import type { Errors, FaultList } from './errors.js'
import type { CountChances } from './fault-space.js'

export interface Stratum {
  shots: number
  failures: number
  /** The failure rate, where every error was decoded. */
  readonly exact?: number
}

const ROUNDS = 8
/** Fewer shots than this say next to nothing, so such a stratum stays unsampled. */
const FEWEST_SHOTS = 16

function listed(errors: Errors, count: number): number {
  const { shares } = errors.space
  let all: FaultList[] = [[]]
  for (let k = 0; k < count; k++) {
    all = all.flatMap((error) =>
      [...shares.keys()].filter((fault) => errors.fits(fault, error)).map((fault) => [...error, fault]),
    )
  }
  let [failed, total] = [0, 0]
  for (const [i, isFailure] of errors.fail(all).entries()) {
    const weight = all[i].reduce((product, fault) => product * shares[fault], 1)
    total += weight
    if (isFailure) failed += weight
  }
  return failed / total
}

/** Strata up to `most` faults. Those with at most `listable` errors come solved. */
export const makeStrata = (errors: Errors, most: number, listable: number): Stratum[] =>
  Array.from({ length: most + 1 }, (_, count) => {
    const isListed = count === 0 || Math.max(2, errors.space.shares.length) ** count <= listable
    return { shots: 0, failures: 0, exact: isListed ? listed(errors, count) : undefined }
  })

/** Spends shots in rounds, each in proportion to a stratum's share of the uncertainty at any point of the curve. */
export function sampleStrata(
  errors: Errors,
  strata: readonly Stratum[],
  curve: readonly CountChances[],
  shots: number,
  random: Random,
  first = 0,
): void {
  for (let round = 0; round < ROUNDS; round++) {
    const deviations = strata.map(({ shots: taken, failures, exact }, count) => {
      const guess = (failures + 1) / (taken + 2)
      return exact === undefined && count >= first ? Math.sqrt(guess * (1 - guess)) : 0
    })
    const totals = curve.map(({ chances }) =>
      chances.reduce((sum, chance, count) => sum + chance * deviations[count], 0),
    )
    const budget = (shots * 2 ** round) / (2 ** ROUNDS - 1) / curve.length
    for (const [count, stratum] of strata.entries()) {
      const share = curve.reduce(
        (sum, { chances }, i) => sum + (totals[i] > 0 ? (chances[count] * deviations[count]) / totals[i] : 0),
        0,
      )
      const more = Math.floor(budget * share)
      if (more < FEWEST_SHOTS) continue
      stratum.failures += errors.failuresAmong(more, count, random).length
      stratum.shots += more
    }
  }
}

/** Independent sampled parts add their distances to each bound in quadrature. */
export function sumOfIntervals(parts: readonly Interval[]): Interval {
  const rate = parts.reduce((sum, part) => sum + part.rate, 0)
  const reach = (side: 'low' | 'high'): number =>
    parts.reduce((total, part) => Math.hypot(total, part[side] - part.rate), 0)
  return { rate, low: Math.max(0, rate - reach('low')), high: rate + reach('high') }
}

/** What the listed strata, and the others from `first` on, add to a rate. An unsampled one may always fail. */
export function strataRate(
  strata: readonly Stratum[],
  { chances, beyond }: CountChances,
  first = 0,
): { sampled: Interval; unsampled: number } {
  const parts: Interval[] = []
  let unsampled = beyond
  for (const [count, { shots, failures, exact }] of strata.entries()) {
    if (exact === undefined && count < first) continue
    if (exact === undefined && shots === 0) unsampled += chances[count]
    else {
      const { rate, low, high } =
        exact === undefined ? binomialInterval(failures, shots) : { rate: exact, low: exact, high: exact }
      parts.push({ rate: rate * chances[count], low: low * chances[count], high: high * chances[count] })
    }
  }
  return { sampled: sumOfIntervals(parts), unsampled }
}

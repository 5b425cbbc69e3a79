// Failure rates at several strengths of noise, from strata and, where those run out of failures, splitting.
import { fail } from '../../core/errors.js'
import type { Interval } from '../../core/intervals.js'
import { generatorState, type Random, randomFrom, type Seed } from '../../core/random.js'
import type { Errors } from './errors.js'
import { type CountChances, countChances } from './fault-space.js'
import { DESCENTS, descend, type Ladder, topRung } from './splitting.js'
import { makeStrata, type Stratum, sampleStrata, strataRate, sumOfIntervals } from './strata.js'

export const RARE_METHODS = ['auto', 'stratified', 'splitting'] as const
export type RareMethod = (typeof RARE_METHODS)[number]

export interface RareSettings {
  readonly method: RareMethod
  readonly effort: number
  readonly seed: Seed
}

export interface RareCurve {
  readonly points: readonly Interval[]
  readonly method: Exclude<RareMethod, 'auto'>
}

/** At an effort of 1. */
const STRATIFIED_SHOTS = 1_000_000
const LISTABLE_ERRORS = 250_000
const POPULATION = 250

/** Student's t for a 95% interval from eight descents. */
const T_QUANTILE = 2.365
const MAX_MEAN_FAULTS = 10_000
/** `auto` is content with strata whose intervals span no more than this factor. */
const WIDEST_RATIO = 2
/** Rungs that could add less than this share of a rate are left to the interval. */
const NEGLIGIBLE = 0.01

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * (b[i] ?? 0), 0)

const widened = ({ rate, low, high }: Interval, unsampled: number): Interval => ({
  rate,
  low,
  high: Math.min(1, high + unsampled),
})

/** The chance of a number of faults that is neither listed nor as high as `count`. */
const chanceBelow = (strata: readonly Stratum[], { chances }: CountChances, count: number): number =>
  chances.reduce((sum, chance, k) => (k < count && strata[k].exact === undefined ? sum + chance : sum), 0)

/** The interval comes from the spread between descents, which see different histories, and never from within one. */
function splitRate(ladders: readonly Ladder[], strata: readonly Stratum[], point: CountChances, top: number): Interval {
  const estimates = ladders.map(({ rates }) => dot(rates, point.chances))
  const rate = estimates.reduce((a, b) => a + b) / DESCENTS
  const error = Math.hypot(...estimates.map((estimate) => estimate - rate)) / Math.sqrt(DESCENTS * (DESCENTS - 1))
  const factor = rate > 0 ? Math.exp((T_QUANTILE * error) / rate) : 1
  const unlisted = point.chances.map((chance, count) => (strata[count].exact === undefined ? chance : 0))
  const unreached = ladders.reduce((sum, { bounds }) => sum + dot(bounds, unlisted), 0) / DESCENTS
  const { sampled, unsampled } = strataRate(strata, point, top)
  return widened(sumOfIntervals([sampled, { rate, low: rate / factor, high: rate * factor }]), unsampled + unreached)
}

export function rareCurve(
  errors: Errors,
  strengths: readonly number[],
  { method, effort, seed }: RareSettings,
): RareCurve {
  const { space } = errors
  const mean = Math.max(...strengths.map((strength) => space.counts(strength).mean))
  if (mean > MAX_MEAN_FAULTS)
    fail('LimitExceeded', `a shot has ${Math.round(mean)} faults on average; the limit is ${MAX_MEAN_FAULTS}`)
  const stream = (...address: (string | number)[]): Random => randomFrom(generatorState(seed, 'rare', ...address))
  // Errors with more faults than there are kinds of fault are pure noise, so splitting need look no further for a top.
  const reach = Math.min(space.capacity, Math.max(64, space.shares.length), MAX_MEAN_FAULTS)
  const most = Math.min(space.capacity, Math.max(reach, Math.ceil(mean + 12 * Math.sqrt(mean)) + 60))
  const curve = strengths.map((strength) => countChances(space, strength, most))
  const strata = makeStrata(errors, most, Math.min(LISTABLE_ERRORS, LISTABLE_ERRORS * effort))
  const stratified = (): RareCurve => {
    sampleStrata(errors, strata, curve, STRATIFIED_SHOTS * effort, stream('strata'))
    const points = curve
      .map((point) => strataRate(strata, point))
      .map(({ sampled, unsampled }) => widened(sampled, unsampled))
    return { points, method: 'stratified' }
  }
  const direct = method === 'splitting' ? undefined : stratified()
  if (
    direct !== undefined &&
    (method === 'stratified' || direct.points.every(({ low, high }) => high <= WIDEST_RATIO * low))
  )
    return direct
  const least = strata.findIndex(({ exact }) => exact === undefined)
  const top = least < 0 ? undefined : topRung(errors, least, reach, stream('top'))
  if (top === undefined) return direct ?? stratified()
  sampleStrata(errors, strata, curve, (STRATIFIED_SHOTS * effort) / 4, stream('upper strata'), top)
  const upper = curve.map((point) => strataRate(strata, point, top).sampled.rate)
  const matters = (rates: Float64Array, count: number): boolean =>
    curve.some(
      (point, i) =>
        rates[count] * chanceBelow(strata, point, count) > NEGLIGIBLE * (upper[i] + dot(rates, point.chances)),
    )
  const population = Math.max(16, Math.round(POPULATION * effort))
  const ladders = Array.from({ length: DESCENTS }, (_, i) =>
    descend(errors, { top, least, population, matters }, stream('descent', i)),
  )
  return { points: curve.map((point) => splitRate(ladders, strata, point, top)), method: 'splitting' }
}

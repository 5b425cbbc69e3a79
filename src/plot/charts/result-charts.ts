// Charts of raw results, placed and grouped by functions of each row, as sinter draws them.
import { groupBy } from '../../analysis/series.js'
import { type Interval, perRoundInterval } from '../../core/intervals.js'
import type { Stats } from '../../formats/stats.js'
import type { Curve, Datum } from './chart.js'

/** The rates whose likelihood is within a factor of the greatest. */
export function likelihoodInterval(hits: number, shots: number, factor: number): Interval {
  const rate = hits / shots
  const logLikelihood = (p: number): number =>
    (hits > 0 ? hits * Math.log(p) : 0) + (hits < shots ? (shots - hits) * Math.log1p(-p) : 0)
  const edge = (far: number): number => {
    let [inside, outside] = [rate, far]
    for (let step = 0; step < 100; step++) {
      const middle = (inside + outside) / 2
      if (logLikelihood(rate) - logLikelihood(middle) <= Math.log(factor)) inside = middle
      else outside = middle
    }
    return inside
  }
  return { rate, low: edge(0), high: edge(1) }
}

export interface Counted {
  readonly hits: number
  readonly shots: number
  /** The rate is given for one of this many units in a shot, such as rounds. */
  readonly units?: number
  /** How many values a shot can fail by. */
  readonly values?: number
}

export function rateDatum(
  { hits, shots, units = 1, values = 1 }: Counted,
  factor: number,
): Omit<Datum, 'x'> | undefined {
  if (shots === 0) return undefined
  const { rate, low, high } = perRoundInterval(likelihoodInterval(hits, shots, factor), units, values)
  return { y: rate, low, high, isBound: hits === 0 }
}

/** One curve for each label, in natural order. Rows with no datum are left out. */
export function resultCurves(
  rows: readonly Stats[],
  labelOf: (row: Stats) => string,
  datumOf: (row: Stats) => Datum | undefined,
): Curve[] {
  return groupBy(rows, labelOf)
    .map((group) => ({
      label: labelOf(group[0]),
      data: group.flatMap((row) => datumOf(row) ?? []).sort((a, b) => a.x - b.x),
    }))
    .sort((a, b) => a.label.localeCompare(b.label, 'en', { numeric: true }))
    .map((curve, index) => ({ ...curve, index, style: 'joined' }))
}

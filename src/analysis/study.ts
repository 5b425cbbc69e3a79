// A whole analysis: every series of some results, with its thresholds and its behaviour below them.
import { fail } from '../core/errors.js'
import { mergeStats, type Stats } from '../formats/stats.js'
import { describeNoise, type NoiseDescription, seriesName } from './noise-labels.js'
import type { Settings } from './options.js'
import { matches } from './overrides.js'
import { isSaturated, SECTORS, tallyOf } from './rates.js'
import { metadataOf, type Series, seriesOf } from './series.js'
import { SAVED_FORMAT, SAVED_VERSION } from './sources.js'
import { type Subthreshold, subthresholdOf } from './suppression.js'
import { lowestThreshold, type Threshold, thresholdOf } from './threshold.js'

export interface AnalysedSeries extends Series {
  readonly name: string
  readonly noise: NoiseDescription
  /** Of the total rate. */
  readonly threshold: Threshold
  /** Of X and Z errors, if the results tell them apart. */
  readonly sectors: readonly Threshold[]
  /** The lowest of all these. */
  readonly lowest: Threshold
  readonly subthreshold: Subthreshold
}

export interface Study {
  readonly series: readonly AnalysedSeries[]
  readonly options: Settings
  readonly results: readonly Stats[]
  readonly warnings: readonly string[]
}

const NEEDS = {
  shot: '',
  word: 'the metadata key "k"',
  round: 'the metadata key "r" or "rounds"',
  single: 'code-capacity results',
}

function analyseSeries(series: Series, options: Settings): AnalysedSeries {
  const name = seriesName(series.labels)
  if (!series.points.every((point) => tallyOf(point, options.rate))) {
    fail('InvalidInput', `the rate "${options.rate}" needs ${NEEDS[options.rate]}, which ${name} lacks`)
  }
  const known = SECTORS.filter((sector) => series.points.every((point) => tallyOf(point, 'shot', sector)))
  const thresholds = known.map((sector) => thresholdOf(series, sector, options))
  const [threshold, ...sectors] = thresholds
  const { estimate, status, lowerBound, upperBound } = threshold
  const unfitted = lowerBound === null ? (upperBound === null ? 1 : 0) : lowerBound * (1 + 1e-12)
  const isLeftOut = status === 'skipped' || status === 'mixed-sizes'
  const subthreshold = subthresholdOf(series, isLeftOut ? 0 : (estimate?.low ?? unfitted), options)
  const noise = describeNoise(series.labels)
  return { ...series, name, noise, threshold, sectors, lowest: lowestThreshold(thresholds), subthreshold }
}

function warningsFor(series: readonly Series[], results: readonly Stats[], options: Settings): string[] {
  const overrides = options.overrides?.overrides ?? []
  const unused = overrides.filter((override) => !series.some(({ labels }) => matches(override, labels)))
  const isSplit = series.length > 1 && series.every(({ points }) => points[0].d === points.at(-1)?.d)
  const points = series.flatMap((one) => one.points)
  const pooled = results.filter(({ shots }) => shots > 0).length - points.length
  const saturated = points.filter(isSaturated)
  const warnings: [boolean, string][] = [
    [
      pooled > 0,
      `${pooled} of ${results.length} tasks were added to others with the same decoder and metadata but another ` +
        'strong_id: if their circuits or post-selection differ, analyse them apart',
    ],
    [saturated.length > 0, `${saturated.length} of ${points.length} points fail too often to give a rate per round`],
    [
      saturated.some(({ k }) => k === undefined),
      'rates per round take a shot to have one observable, unless the metadata key "k" gives their number',
    ],
    [
      unused.length > 0,
      `${unused.length} of ${overrides.length} overrides match no series, such as ${JSON.stringify(unused[0]?.filters)}`,
    ],
    [isSplit, 'every series has one distance: if a metadata key changes with the distance, have it ignored'],
    [results.some((row) => metadataOf(row).d_is_bound), 'some distances are only upper bounds'],
  ]
  return warnings.filter(([applies]) => applies).map(([, text]) => text)
}

export function analyse(rows: readonly Stats[], options: Settings): Study {
  const results = mergeStats(rows)
  const series = seriesOf(results, options)
  if (series.length === 0) fail('InvalidInput', 'there are no results to analyse')
  const warnings = warningsFor(series, results, options)
  return { series: series.map((one) => analyseSeries(one, options)), options, results, warnings }
}

/** Loading works the findings out again from the counts and options; they are saved for other programs to read. */
export function printStudy({ options, results, series }: Study): string {
  const findings = series.map(({ labels, threshold, sectors, subthreshold }) => ({
    labels,
    threshold,
    sectors,
    subthreshold,
  }))
  return `${JSON.stringify({ format: SAVED_FORMAT, version: SAVED_VERSION, options, results, findings })}\n`
}

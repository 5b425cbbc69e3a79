// The findings of a study as rows with named columns.
import { readableLabels } from './noise-labels.js'
import { overallRates, qubitRates, type Rate } from './rates.js'
import type { AnalysedSeries, Study } from './study.js'
import type { Projection } from './suppression.js'
import type { Estimate, Threshold } from './threshold.js'

export type Value = string | number | null
export type Row = Readonly<Record<string, Value>>

export const TABLE_NAMES = ['thresholds', 'sectors', 'quality', 'rates', 'qubits', 'suppression', 'scaling'] as const
export type TableName = (typeof TABLE_NAMES)[number]

const ranged = (name: string, range: Projection | Estimate | null | undefined): Row => ({
  [name]: range?.value ?? null,
  ...(range && 'se' in range && { [`${name}_se`]: range.se }),
  [`${name}_low`]: range?.low ?? null,
  [`${name}_high`]: range?.high ?? null,
})

const rateColumns = (name: string, rate: Rate | undefined): Row =>
  rate === undefined || rate.trials === 0 ? {} : ranged(name, { ...rate, value: rate.rate })

const thresholdRow = ({ status, note, estimate, fit, lowerBound, upperBound }: Threshold): Row => ({
  status,
  p_th: null,
  p_th_se: null,
  ...ranged('p_th', estimate),
  nu: fit?.nu.value ?? null,
  nu_se: fit?.nu.se ?? null,
  inverse_nu: fit?.inverseNu.value ?? null,
  inverse_nu_se: fit?.inverseNu.se ?? null,
  lower_bound: lowerBound,
  upper_bound: upperBound,
  note,
})

const qualityRow = ({ quality, fit, nearest, narrowest }: Threshold): Row => ({
  points: quality.points,
  distances: quality.distances.join(' '),
  error_rates: quality.errorRates.length,
  p_min: quality.errorRates[0] ?? null,
  p_max: quality.errorRates.at(-1) ?? null,
  min_trials: quality.minTrials,
  min_failures: quality.minFailures,
  reduced_chi2: fit?.reducedChiSquare ?? null,
  goodness: fit?.goodness ?? null,
  p_th_nearest: nearest,
  p_th_spread: narrowest?.p ?? null,
})

const ROWS: Readonly<Record<TableName, (series: AnalysedSeries, study: Study) => Row[]>> = {
  thresholds: ({ threshold }) => [thresholdRow(threshold)],
  sectors: ({ threshold, sectors, lowest }) =>
    (sectors.length === 0 ? [] : [threshold, ...sectors]).map((one) => ({
      sector: one.sector,
      lowest: one === lowest && (one.estimate ?? one.upperBound) !== null ? 'yes' : '',
      ...thresholdRow(one),
    })),
  quality: ({ threshold, sectors }) =>
    [threshold, ...sectors].map((one) => ({ sector: one.sector, ...qualityRow(one) })),
  rates: ({ points }, { options }) =>
    points.map((point) => {
      const { d, p, n = null, k = null, rounds = null, shots, errors, discards } = point
      const { total, word, round, X, Z } = overallRates(point, options.confidence)
      const rates = Object.entries({ rate: total, per_word: word, per_round: round, X, Z })
      return Object.assign(
        { d, n, k, rounds, p, shots, errors, discards },
        ...rates.map((entry) => rateColumns(...entry)),
      )
    }),
  qubits: ({ points }, { options }) =>
    points.flatMap((point) =>
      (qubitRates(point, options.confidence) ?? []).map((rates, qubit) =>
        Object.assign(
          { d: point.d, p: point.p, qubit },
          ...Object.entries(rates).map((entry) => rateColumns(...entry)),
        ),
      ),
    ),
  suppression: ({ subthreshold: { unit, suppression } }, { options: { target } }) =>
    suppression.map(({ p, lambda, reducedChiSquare, distance, qubits }) => ({
      ...{ p, unit, ...ranged('lambda', lambda), reduced_chi2: reducedChiSquare, target },
      ...{ ...ranged('distance', distance), ...ranged('qubits', qubits) },
    })),
  scaling: ({ subthreshold: { unit, powerLaws, ansatz } }) => [
    ...powerLaws.map(({ d, exponent }) => ({
      unit,
      quantity: `exponent of p at d = ${d}`,
      ...ranged('value', exponent),
    })),
    ...Object.entries(ansatz === null ? {} : { A: ansatz.prefactor, 'p*': ansatz.pStar }).map(([name, value]) => ({
      ...{ unit, quantity: `${name} of A (p/p*)^((d+1)/2)`, ...ranged('value', value) },
      reduced_chi2: ansatz?.reducedChiSquare ?? null,
    })),
  ],
}

/** Each row starts with the labels of its series. A label with the name of a column gets `label_` in front. */
export function tableRows(study: Study, name: TableName): Row[] {
  const parts = study.series.map((series) => ({ series, rows: ROWS[name](series, study) }))
  const columns = new Set(parts.flatMap(({ rows }) => rows.flatMap(Object.keys)))
  const labelled = parts.map(({ series }) =>
    Object.entries(readableLabels(series.labels)).map(([key, text]) => [columns.has(key) ? `label_${key}` : key, text]),
  )
  const blank = Object.fromEntries([...labelled.flat().map(([key]) => key), ...columns].map((key) => [key, null]))
  return parts.flatMap(({ rows }, i) => rows.map((row) => ({ ...blank, ...Object.fromEntries(labelled[i]), ...row })))
}

/** The thresholds for programs: each row also has its labels as data, its quality and its sectors. */
export const thresholdRecords = (study: Study): Record<string, unknown>[] =>
  tableRows(study, 'thresholds').map((row, i) => {
    const { labels, noise, threshold, sectors, lowest } = study.series[i]
    const record = (one: Threshold): Row => ({ ...thresholdRow(one), ...qualityRow(one) })
    const { confidence, rate, seed } = study.options
    return {
      ...{ ...row, ...qualityRow(threshold), coefficients: threshold.fit?.coefficients ?? null, labels },
      ...(noise.bias !== undefined && { bias: noise.bias === Infinity ? 'inf' : noise.bias }),
      ...(sectors.length > 0 && {
        sectors: Object.fromEntries(sectors.map((one) => [one.sector, record(one)])),
        lowest_sector: lowest.sector,
        p_th_min: lowest.estimate?.value ?? null,
      }),
      ...{ confidence, rate, bootstrap_seed: seed },
    }
  })

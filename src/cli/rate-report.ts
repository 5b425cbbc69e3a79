// Runs a sweep and prints its logical error rates, as a table whose rows appear as they finish, or as JSON.
import type { Command } from 'commander'
import type { Progress } from '../collect/coordinator.js'
import type { TaskResult } from '../collect/ledger.js'
import type { Task } from '../collect/task.js'
import { binomialInterval, DEFAULT_CONFIDENCE, type Interval, perRoundInterval } from '../core/intervals.js'
import type { Json, JsonObject } from '../core/json.js'
import { statsJson } from '../formats/stats.js'
import { withOutput } from '../node/files.js'
import { type CampaignFlags, runFromFlags, withCampaignFlags, writeSlurmScript } from './campaign.js'

export interface RatePoint {
  readonly task: Task
  /** The leading columns of the table, and fields of the JSON. Every point has the same keys. */
  readonly labels: JsonObject
  /** With it, a rate per round is given too. */
  readonly rounds?: number
  /** How many observables a shot can fail by. */
  readonly observables?: number
}

export interface RateFlags extends CampaignFlags {
  readonly json?: boolean
  readonly plot?: string
}

/** Used when neither limit is given. */
const DEFAULT_LIMITS = { max_shots: 1e6, max_errors: 1000 }

export const withRateFlags = (command: Command): Command =>
  withCampaignFlags(command)
    .option('--json', 'print JSON in place of a table')
    .option('--plot <file>', 'draw the rates as .svg, .png or .pdf, with a threshold if the curves cross')
    .option('--out <file>', 'where to write (default: standard output)')
    .addHelpText(
      'after',
      `\nWith neither limit, a point stops at ${DEFAULT_LIMITS.max_shots} shots or ${DEFAULT_LIMITS.max_errors} errors.`,
    )

function ratesOf({ rounds, observables }: RatePoint, result: TaskResult): [perShot: Interval, perRound?: Interval] {
  const perShot = binomialInterval(result.errors, result.shots - result.discards)
  return rounds === undefined ? [perShot] : [perShot, perRoundInterval(perShot, rounds, observables)]
}

/** Holds no times, so that a seeded run prints the same every time. */
function jsonRow(point: RatePoint, result: TaskResult, seed: string): Record<string, unknown> {
  const { decoder, shots, errors, discards, engine, errorModel, counts } = result
  const { strong_id, json_metadata, spans, version } = statsJson(result)
  const [perShot, perRound] = ratesOf(point, result)
  return {
    ...point.labels,
    ...{ decoder, shots, errors, discards, ...perShot },
    ...(perRound && { rate_per_round: perRound.rate, low_per_round: perRound.low, high_per_round: perRound.high }),
    ...{ confidence: DEFAULT_CONFIDENCE, engine, error_model: errorModel, seed },
    ...(Object.keys(counts).length > 0 && { custom_counts: counts }),
    ...{ strong_id, json_metadata, spans, version },
  }
}

const scientific = (x: number): string => (x === 0 ? '0' : x.toExponential(2))
const labelText = (value: Json): string =>
  typeof value === 'string' ? value : JSON.stringify(value ?? '-').replaceAll('"', '')

interface Column {
  readonly title: string
  readonly width: number
  readonly cell: (point: RatePoint, result: TaskResult, rates: ReturnType<typeof ratesOf>) => string
}

/** Widths are fixed beforehand, since rows are printed before the last is known. */
function columnsFor(points: readonly RatePoint[], results: readonly TaskResult[]): Column[] {
  const widest = (texts: readonly string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0)
  const rateColumns = (title: string, which: 0 | 1): Column[] => [
    { title, width: 9, cell: (_point, _result, rates) => (rates[which] ? scientific(rates[which].rate) : '-') },
    {
      title: `${100 * DEFAULT_CONFIDENCE}% interval`,
      width: 18,
      cell: (_point, _result, { [which]: rate }) =>
        rate ? `[${scientific(rate.low)}, ${scientific(rate.high)}]` : '-',
    },
  ]
  const columns: Column[] = [
    ...Object.keys(points[0]?.labels ?? {}).map((title) => {
      const cell = ({ labels }: RatePoint): string => labelText(labels[title])
      return { title, width: widest(points.map(cell)), cell }
    }),
    { title: 'decoder', width: widest(results.map(({ decoder }) => decoder)), cell: (_, { decoder }) => decoder },
    { title: 'shots', width: 10, cell: (_, { shots }) => String(shots) },
    { title: 'errors', width: 7, cell: (_, { errors }) => String(errors) },
    ...rateColumns('per shot', 0),
    ...(points.some(({ rounds }) => rounds !== undefined) ? rateColumns('per round', 1) : []),
    { title: 'engine', width: 6, cell: (_, { engine = '-' }) => engine },
  ]
  return columns.map((column) => ({ ...column, width: Math.max(column.width, column.title.length) }))
}

/** Turns progress into lines of the table, each once and in order. */
class RateTable {
  private readonly points: readonly RatePoint[]
  private columns?: readonly Column[]
  private printed = 0

  constructor(points: readonly RatePoint[]) {
    this.points = points
  }

  private line(index: number, result: Progress['tasks'][number], columns: readonly Column[]): string {
    const point = this.points[index]
    const rates = ratesOf(point, result)
    const missed = result.counts.missed_syndromes ?? result.counts.outside_code_space ?? 0
    const notes = [
      ...(result.errorModel === 'twirled' ? ['(decoded with the Pauli twirl)'] : []),
      ...(result.discards > 0 ? [`(${result.discards} discarded)`] : []),
      ...(missed > 0 ? [`(${missed} missed the syndrome)`] : []),
      ...(result.done ? [] : ['(unfinished)']),
    ]
    return `${[...columns.map(({ cell, width }) => cell(point, result, rates).padStart(width)), ...notes].join('  ')}\n`
  }

  /** At the end of a run that was cut short, the rows that have any shots follow. */
  advance({ tasks }: Progress, isEnd = false): string {
    let text = ''
    for (; this.printed < tasks.length && (isEnd || tasks[this.printed].done); this.printed++) {
      const result = tasks[this.printed]
      if (!result.done && result.shots === 0) continue
      if (this.columns === undefined) {
        this.columns = columnsFor(this.points, tasks)
        text += `${this.columns.map(({ title, width }) => title.padStart(width)).join('  ')}\n`
      }
      text += this.line(this.printed, result, this.columns)
    }
    return text
  }
}

/** Each point's totals, or nothing if a Slurm script was asked for in place of a run. */
async function printRates(points: readonly RatePoint[], given: RateFlags): Promise<readonly TaskResult[] | undefined> {
  const flags =
    given.max_shots === undefined && given.max_errors === undefined ? { ...given, ...DEFAULT_LIMITS } : given
  const tasks = points.map(({ task }) => task)
  if (flags.slurm !== undefined) return writeSlurmScript(tasks, flags, flags.slurm).then(() => undefined)
  const table = new RateTable(points)
  const isLive = !flags.json && (flags.out === undefined || flags.out === '-')
  let latest: Progress | undefined
  const progress = (now: Progress): string => {
    latest = now
    return isLive ? table.advance(now) : ''
  }
  // The file is opened first, so that a bad path is found before the run and not after it.
  return withOutput(flags.out, async (write) => {
    try {
      const { seed, results } = await runFromFlags(tasks, flags, { progress }, { describeFinished: true })
      const rows = (): unknown => results.map((result, index) => jsonRow(points[index], result, seed))
      await write(flags.json ? `${JSON.stringify(rows(), undefined, 2)}\n` : table.advance(latest as Progress))
      return results
    } catch (thrown) {
      if (latest !== undefined) (isLive ? process.stdout : process.stderr).write(table.advance(latest, true))
      throw thrown
    }
  })
}

export async function reportRates(points: readonly RatePoint[], flags: RateFlags): Promise<void> {
  // Plotting is loaded only when asked for, and checks what it can before the run.
  const plot =
    flags.plot === undefined
      ? undefined
      : (await import('./study.js')).sweepPlotter(
          flags.plot,
          points.map(({ task }) => task.metadata),
        )
  const results = await printRates(points, flags)
  if (results !== undefined) await plot?.(results)
}

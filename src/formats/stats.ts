// Results of sampling, as sinter's CSV holds them, and how they add up.
import { fail } from '../core/errors.js'
import { compareJson, type Json, type JsonObject } from '../core/json.js'
import { quote } from '../core/suggest.js'

/** The shots of a random stream that were counted: `shots` of them, from position `from` on. */
export interface Span {
  /** Names the seed and the shard. */
  readonly stream: string
  readonly from: number
  readonly shots: number
  /** A run saves its span piece by piece. This is 1 in the first piece and 0 in the rest, so a repeat adds up to 2. */
  readonly starts: number
}

/** Counts for one task: a circuit or code, with a decoder. */
export interface Stats {
  /** Equal only for the same task. */
  readonly strongId: string
  readonly decoder: string
  readonly metadata: Json
  /** Discarded shots included. */
  readonly shots: number
  readonly errors: number
  readonly discards: number
  /** Time spent sampling and decoding, over all threads. */
  readonly seconds: number
  /** sinter's custom counts. */
  readonly counts: Readonly<Record<string, number>>
  /** Which random numbers the shots used. Empty for other programs' results. */
  readonly spans: readonly Span[]
}

export const describeStats = ({ decoder, metadata }: Pick<Stats, 'decoder' | 'metadata'>): string =>
  `${decoder} on ${JSON.stringify(metadata).slice(0, 200)}`

export const JSON_ROW_VERSION = 1

/** A row under the names of sinter's columns, and its spans, by which a reader notices repeated shots. */
export function statsJson(row: Stats): JsonObject {
  const { shots, errors, discards, seconds, decoder, strongId, metadata, counts, spans } = row
  return {
    shots,
    errors,
    discards,
    seconds,
    decoder,
    strong_id: strongId,
    json_metadata: metadata,
    custom_counts: counts,
    spans: spans.map((span) => ({ ...span })),
    version: JSON_ROW_VERSION,
  }
}

/** Adds the pieces of each span, joins spans that meet, and refuses any that overlap. */
function joinSpans(rows: readonly Stats[]): Span[] {
  const pieces = rows.flatMap((row) => row.spans)
  pieces.sort((a, b) => compareJson(a.stream, b.stream) || a.from - b.from)
  const whole: Span[] = []
  for (const piece of pieces) {
    const last = whole.at(-1)
    if (last?.stream !== piece.stream || last.from !== piece.from) whole.push(piece)
    else whole[whole.length - 1] = { ...last, shots: last.shots + piece.shots, starts: last.starts + piece.starts }
  }
  const joined: Span[] = []
  for (const span of whole) {
    const last = joined.at(-1)
    const gap = last?.stream === span.stream ? span.from - (last.from + last.shots) : 1
    if (gap < 0 || span.starts > 1) {
      fail(
        'InvalidInput',
        `the results for ${describeStats(rows[0])} hold the same shots twice (${span.stream}, from shot ` +
          `${span.from}): leave out the file that copies another, or that repeats its run with the same seed`,
      )
    }
    const meets = gap === 0 && last?.starts === 1 && span.starts === 1
    if (meets) joined[joined.length - 1] = { ...last, shots: last.shots + span.shots }
    else joined.push(span)
  }
  return joined
}

/** The sum of one or more rows of the same task. */
export function sumStats(rows: readonly Stats[]): Stats {
  const [first] = rows
  const counts = new Map<string, number>()
  for (const row of rows) {
    if (
      row.decoder !== first.decoder ||
      (row.metadata !== first.metadata && compareJson(row.metadata, first.metadata))
    ) {
      const both = `${describeStats(first)}, and ${describeStats(row)}`
      fail('InvalidInput', `the strong_id ${quote(first.strongId)} names two different tasks: ${both}`)
    }
    for (const [name, count] of Object.entries(row.counts)) counts.set(name, (counts.get(name) ?? 0) + count)
  }
  const sum = (field: 'shots' | 'errors' | 'discards' | 'seconds'): number =>
    rows.reduce((total, row) => total + row[field], 0)
  if (!Number.isSafeInteger(sum('shots'))) fail('LimitExceeded', `${describeStats(first)} has more than 2^53 shots`)
  return {
    ...first,
    shots: sum('shots'),
    errors: sum('errors'),
    discards: sum('discards'),
    seconds: sum('seconds'),
    counts: Object.fromEntries(counts),
    spans: joinSpans(rows),
  }
}

/** The rows of each task, by its id, in order of first appearance. */
export function groupStats(rows: readonly Stats[]): Map<string, Stats[]> {
  const groups = new Map<string, Stats[]>()
  for (const row of rows) {
    const group = groups.get(row.strongId)
    if (group === undefined) groups.set(row.strongId, [row])
    else group.push(row)
  }
  return groups
}

/** One row for each task, in order of first appearance. */
export const mergeStats = (rows: readonly Stats[]): Stats[] => [...groupStats(rows).values()].map(sumStats)

export const STATS_ORDERS = ['preserve', 'metadata', 'error'] as const
export type StatsOrder = (typeof STATS_ORDERS)[number]

export function sortStats(rows: readonly Stats[], order: StatsOrder): readonly Stats[] {
  if (order === 'preserve') return rows
  const rate = ({ shots, errors, discards }: Stats): number => (shots > discards ? errors / (shots - discards) : 0)
  return rows.toSorted((a, b) => (order === 'error' ? rate(a) - rate(b) : compareJson(a.metadata, b.metadata)))
}

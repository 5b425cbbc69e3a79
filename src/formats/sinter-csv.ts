// sinter's CSV, both ways. We keep to its eight columns. What resuming needs travels among the custom counts, which
// sinter adds up and carries along: `qecpipe1:STREAM@FROM` counts the shots of a span, and the same name followed by
// `:starts` its starts. The 1 is the version of this convention.
import { fail } from '../core/errors.js'
import { canonicalJson, isJson, isJsonObject, type Json } from '../core/json.js'
import type { Span, Stats } from './stats.js'
import { printTableRows, readTable, type TableRow } from './table.js'
import { type TextSource, textOf } from './text.js'

export const SINTER_HEADER = '     shots,    errors,  discards, seconds,decoder,strong_id,json_metadata,custom_counts\n'

const REQUIRED = ['shots', 'errors', 'discards', 'seconds', 'decoder', 'strong_id', 'json_metadata']
const SPAN_VERSION = '1'
const SPAN_KEY = /^qecpipe(\d+):(?:(.+)@(\d{1,16})(:starts)?$)?/

/** The text that metadata was read from. Writing it back keeps what JavaScript cannot, such as 64-bit integers. */
const metadataText = new WeakMap<object, string>()

/** Python writes numbers that JSON lacks. */
const NON_FINITE: Readonly<Record<string, string>> = { NaN: 'null', Infinity: '1e999' }

function jsonAt(row: TableRow, column: string): Json {
  try {
    const text = row.text(column).replace(/"(?:[^"\\]|\\.)*"?|NaN|Infinity/g, (token) => NON_FINITE[token] ?? token)
    const value: unknown = JSON.parse(text)
    if (isJson(value, () => true)) return value
  } catch {
    // Text that is not JSON is rejected below, like JSON that nests too deeply.
  }
  return row.reject(column, 'JSON')
}

function customCounts(row: TableRow): Pick<Stats, 'counts' | 'spans'> {
  const expected = 'a JSON object of whole numbers'
  const object = row.text('custom_counts') === '' ? {} : jsonAt(row, 'custom_counts')
  if (!isJsonObject(object)) return row.reject('custom_counts', expected)
  const counts: [string, number][] = []
  const spans: Span[] = []
  for (const [key, count] of Object.entries(object)) {
    if (typeof count !== 'number' || !Number.isInteger(count)) return row.reject('custom_counts', expected)
    const [, version, stream, from, starts] = SPAN_KEY.exec(key) ?? []
    if (version !== undefined && version !== SPAN_VERSION) {
      fail('Unsupported', `this row is in version ${version} of the format: upgrade qecpipe`, { line: row.line })
    }
    if (stream === undefined) counts.push([key, count])
    else spans.push({ stream, from: Number(from), shots: starts ? 0 : count, starts: starts ? count : 0 })
  }
  return { counts: Object.fromEntries(counts), spans }
}

function statsAt(row: TableRow, metadataByText: Map<string, Json>): Stats {
  const [shots, errors, discards] = ['shots', 'errors', 'discards'].map((column) => row.count(column))
  if (errors + discards > shots) {
    fail('InvalidInput', `${errors} errors and ${discards} discards are more than ${shots} shots`, { line: row.line })
  }
  const seconds = row.number('seconds')
  if (seconds < 0) row.reject('seconds', 'at least 0')
  if (row.text('strong_id') === '') row.reject('strong_id', 'the id of a task')
  const text = row.text('json_metadata')
  const metadata = metadataByText.get(text) ?? jsonAt(row, 'json_metadata')
  metadataByText.set(text, metadata)
  if (typeof metadata === 'object' && metadata !== null) metadataText.set(metadata, text)
  const identity = { strongId: row.text('strong_id'), decoder: row.text('decoder'), metadata }
  return { ...identity, shots, errors, discards, seconds, ...customCounts(row) }
}

/** The rows as they stand; `mergeStats` adds up those of each task. */
export function parseSinterCsv(source: TextSource): Stats[] {
  const metadataByText = new Map<string, Json>()
  return readTable(source, REQUIRED).rows.map((row) => statsAt(row, metadataByText))
}

export interface RecoveredStats {
  readonly rows: Stats[]
  /** The number of a last line that was cut short, and left out. */
  readonly tornLine?: number
}

/** Like `parseSinterCsv`, for a file whose writer may have been killed in the middle of a line. */
export function recoverSinterCsv(source: TextSource): RecoveredStats {
  const text = textOf(source)
  if (SINTER_HEADER.startsWith(text)) return { rows: [] }
  const whole = text.slice(0, 1 + Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')))
  try {
    return { rows: parseSinterCsv(text) }
  } catch (thrown) {
    if (whole === text || whole === '') throw thrown
    return { rows: parseSinterCsv(whole), tornLine: whole.split(/\r\n?|\n/).length }
  }
}

/** Escaped as Python does, so that it reads the same in any encoding, and a cut never splits a character. */
const asciiJson = (value: Json): string =>
  canonicalJson(value).replace(/[\x7f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)

function printCustomCounts({ counts, spans }: Stats): string {
  const all = new Map(Object.entries(counts))
  for (const { stream, from, shots, starts } of spans) {
    const key = `qecpipe${SPAN_VERSION}:${stream}@${from}`
    if (shots > 0) all.set(key, shots)
    if (starts > 0) all.set(`${key}:starts`, starts)
  }
  return all.size === 0 ? '' : asciiJson(Object.fromEntries(all))
}

const printMetadata = (metadata: Json): string =>
  (typeof metadata === 'object' && metadata !== null && metadataText.get(metadata)) || asciiJson(metadata)

/** One line for each row, without the header. */
export const printSinterRows = (rows: readonly Stats[]): string =>
  printTableRows(
    rows.map((row) => [
      ...[row.shots, row.errors, row.discards].map((count) => String(count).padStart(10)),
      row.seconds.toFixed(row.seconds < 1 ? 3 : row.seconds < 10 ? 2 : 1).padStart(8),
      row.decoder,
      row.strongId,
      printMetadata(row.metadata),
      printCustomCounts(row),
    ]),
  )

export const printSinterCsv = (rows: readonly Stats[]): string => SINTER_HEADER + printSinterRows(rows)

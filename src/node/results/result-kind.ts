// Tells from the start of a file whether it holds results, which take days to collect and must not be written over.
import { open, readFile, stat } from 'node:fs/promises'
import { fail } from '../../core/errors.js'
import { unpack } from '../../formats/bytes/unpack.js'

/** sinter's CSV, rows in JSON (ours or PanQEC's), a saved analysis, or a zip archive of such files. */
export type ResultKind = 'csv' | 'json' | 'analysis' | 'zip'

const START_BYTES = 2 ** 16
/** Gzip packs up to a thousand to one. */
const PACKED_START_BYTES = 2 ** 13
const MAX_OPENED_ZIP_BYTES = 2 ** 26

async function startOf(path: string): Promise<Buffer> {
  const file = await open(path, 'r')
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(START_BYTES), 0, START_BYTES, 0)
    if (buffer[0] !== 0x1f || buffer[1] !== 0x8b) return buffer.subarray(0, bytesRead)
    const packed = buffer.subarray(0, Math.min(bytesRead, PACKED_START_BYTES))
    const { constants, gunzipSync } = await import('node:zlib')
    return gunzipSync(packed, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, START_BYTES)
  } finally {
    await file.close()
  }
}

const COLUMNS = [/\bshots\b/i, /\berrors\b/i, /\bstrong.id\b/i, /\bjson.metadata\b/i]

/** The words that are looked for are ASCII, which without its zero bytes is the same in every encoding. */
const asciiOf = (start: Uint8Array): string => Buffer.from(start).toString('latin1').replace(/\0+/g, '')

/** An archive of one file is judged by that file, and any other by the names in it. */
async function zipHoldsResults(path: string, start: string): Promise<boolean> {
  if (!/\.(csv|tsv|json)/i.test(start)) return false
  try {
    if ((await stat(path)).size > MAX_OPENED_ZIP_BYTES) return true
    return kindOfText(asciiOf(unpack(await readFile(path)).subarray(0, START_BYTES))) !== undefined
  } catch {
    return true
  }
}

/** Undefined if there is no such file, or it is of another kind. Damaged results count as results. */
export async function resultKindOf(path: string): Promise<ResultKind | undefined> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return undefined
  const text = asciiOf(await startOf(path).catch(() => new Uint8Array(0)))
  if (text.startsWith('PK\x03\x04')) return (await zipHoldsResults(path, text)) ? 'zip' : undefined
  return kindOfText(text)
}

function kindOfText(text: string): ResultKind | undefined {
  if (/^[\s\x80-\xff]*[[{]\s*[[{"]/.test(text)) {
    if (/"format":\s*"qecpipe-analysis"/.test(text)) return 'analysis'
    return /"(strong_id|effective_error)"\s*:/.test(text) ? 'json' : undefined
  }
  return text.split(/[\r\n]+/).some((line) => COLUMNS.every((column) => column.test(line))) ? 'csv' : undefined
}

/** Refuses to write over the results at `file`. */
export const failHoldsResults = (file: string): never =>
  fail(
    'InvalidInput',
    'it holds results, and writing it would replace them; write to another file, or remove it first',
    {
      file,
    },
  )

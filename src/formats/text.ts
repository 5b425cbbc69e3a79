// The one place where bytes become text, whatever saved them.
import { fail } from '../core/errors.js'
import { unpack } from './bytes/unpack.js'
import { isZip } from './bytes/zip.js'

export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  // Our formats start with ASCII, so UTF-16 without a byte-order mark shows as alternating zero bytes.
  if (bytes[0] > 0 && bytes[1] === 0 && !bytes[3]) return 'utf-16le'
  if (bytes[0] === 0 && bytes[1] > 0 && !bytes[2]) return 'utf-16be'
  return 'utf-8'
}

/** Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. Some versions of Node decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** UTF-8's accented letters and punctuation, seen as Latin-1. No real text in Windows-1252 has these runs. */
const SURELY_UTF8 = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}/
const SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g
const CHARACTERS_AT_ONCE = 2 ** 13

const fromWindows1252 = (byte: string): string => WINDOWS_1252[byte.charCodeAt(0) - 0x80]

/** Windows-1252, or UTF-8 with stray bytes of it. */
function decodeLegacy(line: Uint8Array, utf8: InstanceType<typeof TextDecoder>): string {
  let latin1 = ''
  for (let i = 0; i < line.length; i += CHARACTERS_AT_ONCE) {
    latin1 += String.fromCharCode(...line.subarray(i, i + CHARACTERS_AT_ONCE))
  }
  if (!SURELY_UTF8.test(latin1)) return latin1.replace(/[\x80-\x9f]/g, fromWindows1252)
  return latin1.replace(SEQUENCE_OR_BYTE, (run: string, place: number) =>
    run.length === 1 ? fromWindows1252(run) : utf8.decode(line.subarray(place, place + run.length)),
  )
}

/** Each line as UTF-8 if it can be, so that one stray byte does not garble the others. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder()
  const lines: string[] = []
  for (let start = 0; start < bytes.length; ) {
    const line = bytes.subarray(start, bytes.indexOf(10, start) + 1 || bytes.length)
    const text = utf8.decode(line)
    lines.push(text.includes('\uFFFD') ? decodeLegacy(line, utf8) : text)
    start += line.length
  }
  return lines.join('')
}

/**
 * UTF-8 or UTF-16, with or without a byte-order mark, compressed or not. Anything else is read as Windows-1252, which
 * keeps ASCII intact.
 */
export function decodeText(packed: Uint8Array): string {
  const bytes = unpack(packed)
  if (isZip(bytes)) fail('ParseError', 'it is an archive of NumPy arrays, where text was expected')
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes)
  } catch {
    const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf
    return decodeMixed(bytes.subarray(hasUtf8Mark ? 3 : 0))
  }
}

/** What text readers accept: a string, or a file's bytes. */
export type TextSource = string | Uint8Array

export const textOf = (source: TextSource): string =>
  typeof source === 'string' ? source.replace(/^\uFEFF/, '') : decodeText(source)

/** Lines without their endings, which may be LF, CRLF or CR. */
export function linesOf(source: TextSource): string[] {
  const text = textOf(source)
  return text.split(text.includes('\r') ? /\r\n?|\n/ : '\n')
}

// The `[tag]` that may follow an instruction's name in circuits and error models.
import { fail } from '../core/errors.js'
import { quote } from '../core/suggest.js'

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\B', ']': '\\C', '\n': '\\n', '\r': '\\r' }
const UNESCAPES = new Map(Object.entries(ESCAPES).map(([character, escaped]) => [escaped, character]))

/** With its brackets, or nothing for an empty tag. */
export const printTag = (tag: string): string =>
  tag === '' ? '' : `[${tag.replace(/[\\\]\n\r]/g, (c) => ESCAPES[c])}]`

/** From the text between the brackets. */
export const parseTag = (text: string): string =>
  text.replace(
    /\\.?/g,
    (escaped) =>
      UNESCAPES.get(escaped) ??
      fail('ParseError', `a tag has the escapes \\B, \\C, \\n and \\r, not ${quote(escaped)}`),
  )

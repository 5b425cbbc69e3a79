import { fail } from '../core/errors.js'
import { quote } from '../core/suggest.js'
import { linesOf, type TextSource, textOf } from './text.js'

function complaintAbout(text: string): string {
  try {
    JSON.parse(text)
    return ''
  } catch (thrown) {
    return (thrown as Error).message
  }
}

const STRAY_TOKEN = /^Unexpected token '(.+?)'/s

/** V8 gives no position for a stray token, so this finds the shortest start of the text that holds it. */
function strayTokenAt(text: string): number {
  let [clean, spoilt] = [0, text.length]
  while (spoilt - clean > 1) {
    const middle = (clean + spoilt) >>> 1
    if (STRAY_TOKEN.test(complaintAbout(text.slice(0, middle)))) spoilt = middle
    else clean = middle
  }
  return clean
}

/** A file's JSON value. An error names the line, where the JavaScript engine lets it be found. */
export function parseJson(source: TextSource): unknown {
  const text = textOf(source)
  if (text.trim() === '') fail('ParseError', 'it is not JSON: it is empty')
  try {
    return JSON.parse(text)
  } catch (thrown) {
    const { message } = thrown as Error
    const [, token] = STRAY_TOKEN.exec(message) ?? []
    const [, cause = message, offset] = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message) ?? []
    const position = token === undefined ? Number(offset) : strayTokenAt(text)
    const line = Number.isNaN(position) ? undefined : linesOf(text.slice(0, position)).length
    return fail('ParseError', `it is not JSON: ${token === undefined ? cause : `unexpected ${quote(token)}`}`, { line })
  }
}

// Damages valid input to each reader. Set QECPIPE_FUZZ_RUNS for a longer search.
import { describe, expect, it } from 'vitest'
import { attempt } from '../src/core/errors.js'
import { type Random, randomAt } from '../src/core/random.js'
import { READERS } from './support/readers.js'

const RUNS = Number(process.env.QECPIPE_FUZZ_RUNS ?? 200)

const ODD_TOKENS = [
  ...'(){}[]"\',;:=*^!#%-+._\\ \t\r\n\0\uFEFF\uD800é',
  ...'0 1 2 3 -1 0.5 1e999 1e-999 NaN 255 256 4294967296 9007199254740993 null true [] {} ""'.split(' '),
  ...['__proto__', 'constructor', 'toString'],
]

const tokensOf = (text: string) => text.match(/[A-Za-z_]+|\d+(\.\d+)?|./gs) ?? []

function damaged(samples: readonly string[], random: Random) {
  const below = (n: number) => Math.floor(random() * n)
  const pick = <A>(items: readonly A[]) => items[below(items.length)]
  const tokens: string[] = tokensOf(pick(samples))
  const others = tokensOf(pick(samples))
  const edits = [
    (at: number) => tokens.splice(at, below(2), pick(ODD_TOKENS)),
    (at: number) => tokens.splice(at, below(2), pick(others)),
    (at: number) => tokens.splice(at, 1 + below(8)),
    (at: number) => tokens.splice(at, 0, ...others.slice(below(others.length)).slice(0, below(20))),
    // A word for a word, or a number for a number, gets past the syntax.
    (at: number) => {
      const kind = /\d/.test(tokens[at]) ? /^-?\d/ : /^[a-z_]/i
      const next = tokens.findIndex((token, i) => i >= at && kind.test(token))
      if (next >= 0) tokens[next] = pick([...others, ...ODD_TOKENS].filter((token) => kind.test(token)))
    },
  ]
  for (let left = 1 + below(3); left > 0; left--) pick([...edits, edits[4], edits[4]])(below(tokens.length))
  return tokens.slice(0, random() < 0.05 ? below(tokens.length) : undefined).join('')
}

describe.each(READERS)('$name', ({ name, samples, read }) => {
  it('are read when whole', () => {
    for (const sample of samples) expect(() => read(sample)).not.toThrow()
  })

  it('give a value or a typed error when damaged', { timeout: 60_000 + 10 * RUNS }, () => {
    const random = randomAt(RUNS, name)
    const crashes = new Map<string, string>()
    for (let run = 0; run < RUNS; run++) {
      const text = damaged(samples, random)
      try {
        attempt(() => read(text))
      } catch (thrown) {
        crashes.set((thrown as Error).stack?.split('\n')[1] ?? '', `${thrown} on ${JSON.stringify(text)}`)
      }
    }
    expect([...crashes]).toEqual([])
  })
})

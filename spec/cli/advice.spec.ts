import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Command } from 'commander'
import { expect, it } from 'vitest'
import { flagsNamedIn, withOwnAdvice } from '../../src/cli/output/advice.js'

const SRC = fileURLToPath(new URL('../../src', import.meta.url))

/** Every module that a command can load, and its text. */
function modulesOf(entry: string) {
  const found = new Map([[entry, readFileSync(entry, 'utf8')]])
  for (const [file, text] of found) {
    for (const [, path] of text.matchAll(
      /(?:^(?:import (?!type )[^']*|export [^']*)from |import\()'(\.[^']*)\.js'/gm,
    )) {
      const next = join(dirname(file), `${path}.ts`)
      if (!found.has(next) && !next.includes('generated')) found.set(next, readFileSync(next, 'utf8'))
    }
  }
  return found
}

const COMMENT_OR_STRING =
  /\/\/.*|\/\*[\s\S]*?\*\/|([oO]ption\(\s*|(?:advice|remedy) =\s*|Length, )?('[^'\n]*'|`(?:[^`\\]|\\.)*`|"[^"\n]*")/g

/** The strings of a module that name a flag, but for declarations. A remedy that is kept apart gets a cause. */
const messagesIn = (text: string) =>
  [...text.replace(/(['`]) \+\n\s*(['`])/g, '$1+$2').matchAll(COMMENT_OR_STRING)]
    .reduce((messages: string[], { 1: lead, 2: literal, index, input }) => {
      if (literal === undefined || /ption/.test(lead ?? '')) return messages
      const start = input[index - 1] === '+' ? messages.pop() : lead ? 'cause; ' : ''
      messages.push(start + literal.slice(1, -1).replace(/--\w*\$\{/g, '{'))
      return messages
    }, [])
    .filter((message) => /\s/.test(message) && message.includes('--'))

/** Modules that a command loads for something else, and whose messages it cannot reach. */
const UNREACHED: Record<string, RegExp> = {
  'capacity.ts': /^collect\/plan\/circuit-points/,
  'collect.ts':
    /^(cli\/input\/code-input|codes\/check-files|collect\/plan\/(circuit-points|memory-circuit|labelled-code))/,
  'exact.ts': /^(cli\/input\/code-input|codes\/check-files|collect\/plan\/)/,
  'rare.ts': /^collect\/plan\//,
  'serve.ts': /^(cli\/input\/code-input|codes\/check-files)/,
  'worker.ts': /^node\/campaign/,
  'gen.ts': /^(cli\/input\/code-input|codes\/check-files)/,
  'memory.ts': /^(cli\/input\/code-input|codes\/check-files)/,
  'diagram.ts': /^(cli\/input\/code-input|codes\/check-files|cli\/flags\/figure-flags)/,
  'plot.ts': /^cli\/results\/study/,
  'threshold.ts': /^cli\/results\/study/,
}

/** The Python package, the client of `serve`, has keywords of these names. */
const KEYWORDS = ['--distance', '--rounds', '--max_shots', '--max_errors']

it.each(readdirSync(join(SRC, 'cli/commands')))('%s is advised only of its own flags', async (file) => {
  const command = new Command()
  const { define } = await import(`../../src/cli/commands/${file.replace('.ts', '')}.ts`)
  define(command)
  const flags = file === 'serve.ts' ? KEYWORDS : command.options.map(({ long }) => long as string)
  const strays = [...modulesOf(join(SRC, 'cli/commands', file))].flatMap(([path, text]) =>
    messagesIn(text)
      .filter((message) => flagsNamedIn(withOwnAdvice(message, flags)).some((flag) => !flags.includes(flag)))
      .map((message) => `${relative(SRC, path)}: ${message}`),
  )
  expect(strays.filter((stray) => !UNREACHED[file]?.test(stray))).toEqual([])
})

it('drops only the remedies that a command lacks', () => {
  const message = 'it is stuck; use bposd, or keep it with --keep (keep); see `qecpipe code --list` (in the task a; b)'
  expect(withOwnAdvice(message, ['--keep'])).toBe(message)
  expect(withOwnAdvice(message, [])).toBe('it is stuck; use bposd; see `qecpipe code --list` (in the task a; b)')
  expect(withOwnAdvice('too long; fold it with --fold_loops', ['--fold'])).toBe('too long')
  expect(withOwnAdvice('unknown; did you mean "--x"?', [])).toBe('unknown; did you mean "--x"?')
})

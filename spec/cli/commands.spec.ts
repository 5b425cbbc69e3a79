// What every command has in common.
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Command } from 'commander'
import { expect, it } from 'vitest'
import { runCli, scratchFolder } from '../support/cli.js'

const FILES = readdirSync(new URL('../../src/cli/commands', import.meta.url)).map((file) => file.replace(/\.ts$/, ''))

it('lists exactly the commands that there are', () => {
  const listed = [...runCli(['--help']).stdout.matchAll(/^ {2}(\w+) {2}/gm)].map(([, name]) => name.replace('_', '-'))
  expect(listed.filter((name) => name !== 'help').sort()).toEqual([...FILES].sort())
})

it.each(FILES)('%s has help with examples that use its own flags', async (file) => {
  const pieces: string[] = []
  const command = new Command().configureOutput({ writeOut: (text) => void pieces.push(text) })
  const { define } = await import(`../../src/cli/commands/${file}.ts`)
  define(command)
  command.outputHelp()
  const help = pieces.join('')
  const name = file.replace('-', '_')
  const examples = [...help.replaceAll('\\\n', '').matchAll(new RegExp(`qecpipe ${name} [^|\\n\`]*`, 'g'))].join(' ')
  expect(help).toContain('\nExample:\n')
  expect(examples).not.toBe('')
  expect(command.options.map(({ long }) => long)).toEqual(expect.arrayContaining(examples.match(/--\w+/g) ?? []))
  expect(command.options.filter(({ hidden, description }) => !hidden && description === '')).toEqual([])
})

it.each([
  ['sampel', /did you mean "sample"/],
  ['help analyse-errors', /did you mean "analyze_errors"/],
  ['sample --shot 3', /Did you mean --shots/],
  ['sample --out-format b9', /did you mean "b8"/],
  ['sample circuit.stim', /unexpected argument "circuit.stim".*--in/],
  ['memory --distance 3 --p 0.01 --decoder machting', /did you mean "matching"/],
  ['memory --distance 3 --p 0.01 --code surfce', /did you mean "surface"/],
  ['predict --dem x --discards_out y', /go together/],
  ['help gates', /docs\/gates.md/],
])('%s is refused with advice', (line, advice) => {
  const { status, stdout, stderr } = runCli(line.split(' '))
  expect({ status, stdout, stderr }).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(advice) })
  expect(stderr).not.toMatch(/^\s+at /m)
})

it('reports a fault of its own in one line, with a status of its own', () => {
  const breakage = join(scratchFolder(), 'break.mjs')
  writeFileSync(breakage, 'WebAssembly.Instance = function () { throw new TypeError("broken") }')
  expect(runCli(['sample', '--seed', '1'], 'M 0', ['--import', pathToFileURL(breakage).href])).toMatchObject({
    status: 70,
    stderr: 'error: a bug in qecpipe (TypeError: broken); set QECPIPE_DEBUG=1 to see where\n',
  })
})

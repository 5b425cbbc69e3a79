// Runs every ```ts and ```sh block of the manual against the built package, and follows its links.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join, resolve } from 'node:path'
import { describe, expect, it } from 'vitest'
import { cliPath, scratchFolder } from '../support/cli.js'

const root = resolve(import.meta.dirname, '../..')
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

function projectThatUsesQecpipe() {
  const folder = scratchFolder()
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true })
  symlinkSync(root, join(folder, 'node_modules/qecpipe'))
  for (const name of ['fp-ts', 'io-ts', '@types'])
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name))
  writeFileSync(join(folder, 'node_modules/.bin/qecpipe'), `#!/bin/sh\nexec node ${JSON.stringify(cliPath)} "$@"\n`, {
    mode: 0o755,
  })
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  return folder
}

function run(folder: string, command: string, args: string[], what: string) {
  const env = { ...process.env, PATH: `${join(folder, 'node_modules/.bin')}${delimiter}${process.env.PATH}` }
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: folder,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  })
  expect(status, `${what}\n${stdout.slice(-2000)}${stderr.slice(-2000)}`).toBe(0)
}

describe.each(pages)('%s', (page) => {
  const text = readFileSync(join(root, page), 'utf8')
  const blocks = [...text.matchAll(/^```(ts|sh)\n(.*?)^```$/gms)].map(([, language, code], i) => ({
    language,
    code,
    name: `block${i}`,
  }))

  if (blocks.length > 0) {
    it('has snippets that type-check and run', () => {
      const folder = projectThatUsesQecpipe()
      const programs = blocks.filter(({ language }) => language === 'ts')
      for (const { name, code } of programs) writeFileSync(join(folder, `${name}.ts`), code)
      const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023', '--types', 'node']
      if (programs.length > 0)
        run(folder, join(root, 'node_modules/.bin/tsc'), [...flags, ...programs.map(({ name }) => `${name}.ts`)], 'tsc')
      for (const { language, name, code } of blocks) {
        if (language === 'ts') run(folder, process.execPath, [`${name}.js`], code)
        else run(folder, 'bash', ['-euo', 'pipefail', '-c', code], code)
      }
    })
  }

  it('links only to files that exist', () => {
    const prose = text.replace(/^```.*?^```$/gms, '').replace(/`[^`\n]*`/g, '')
    const links = [...prose.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, path]) => path)
    expect(links.filter((path) => !existsSync(join(root, dirname(page), path)))).toEqual([])
  })
})

it('has a gate reference that matches the gate table', () => {
  const generated = execFileSync(join(root, 'node_modules/.bin/tsx'), ['scripts/gate-reference.ts'], {
    cwd: root,
    encoding: 'utf8',
  })
  expect(readFileSync(join(root, 'docs/gates.md'), 'utf8')).toBe(generated)
})

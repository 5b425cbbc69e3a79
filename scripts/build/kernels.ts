// Compiles each src/kernels/<name>/index.as.ts to WebAssembly, and writes it with its types as a
// TypeScript module in src/kernels/generated/, so that bundlers and browsers need no asset loading.
// A kernel.json beside the entry file may add compiler flags: { "flags": [], "variants": { "<suffix>": [] } }.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

interface KernelSettings {
  readonly flags?: readonly string[]
  readonly variants?: Readonly<Record<string, readonly string[]>>
}

const root = fileURLToPath(new URL('../..', import.meta.url))
const script = join(root, 'scripts/build/kernels.ts')
const kernels = join(root, 'src/kernels')
const generated = join(kernels, 'generated')
const commonFlags = [
  '-O3',
  '--noAssert',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--use',
  'abort=',
  '--bindings',
  'raw',
]
// Function names cost bytes but make profiles readable.
const profilingFlags = process.env.QECPIPE_KERNEL_NAMES ? ['--debug'] : []

const kernelFolders = readdirSync(kernels).filter((name) => existsSync(join(kernels, name, 'index.as.ts')))

/** The entry file and all that it imports. */
function sourcesOf(file: string, found = new Map<string, string>()): Map<string, string> {
  if (found.has(file)) return found
  const text = readFileSync(file, 'utf8')
  found.set(file, text)
  for (const [, path] of text.matchAll(/from '(\.[^']+)'/g)) sourcesOf(resolve(file, '..', `${path}.ts`), found)
  return found
}

/** Decorators on functions are not TypeScript, so kernels spell the hint as a comment that linters can parse. */
const withInlineHints = (text: string): string => text.replace(/^(\s*)\/\/ @inline$/gm, '$1@inline')

function exportsInterface(declarations: string): string {
  const functions = [...declarations.matchAll(/^\s*export function (\w+\(.*\): \w+);$/gm)]
  // A bool crosses the boundary as 0 or 1.
  const members = functions.map(([, signature]) => `  ${signature.replaceAll('boolean', 'number')}`)
  return `export interface Exports {\n${members.join('\n')}\n}`
}

async function compile(entry: string, flags: readonly string[]): Promise<{ wasm: Uint8Array; declarations: string }> {
  const { default: asc } = await import('assemblyscript/asc')
  const files = new Map<string, Uint8Array | string>()
  const { error, stderr } = await asc.main([entry, '--baseDir', kernels, '--outFile', 'out.wasm', ...flags], {
    readFile: (name, base) => {
      const path = resolve(base, name)
      return existsSync(path) ? withInlineHints(readFileSync(path, 'utf8')) : null
    },
    writeFile: (name, contents) => void files.set(name, contents),
  })
  if (error) throw new Error(`${entry} did not compile:\n${stderr.toString()}`)
  return { wasm: files.get('out.wasm') as Uint8Array, declarations: files.get('out.d.ts') as string }
}

async function build(folder: string, name: string, flags: readonly string[]): Promise<void> {
  const sources = [...sourcesOf(join(kernels, folder, 'index.as.ts')).values()]
  const hash = createHash('sha256').update(JSON.stringify([sources, flags, readFileSync(script, 'utf8')]))
  const header = `// Generated from src/kernels/${folder}/ (${hash.digest('hex').slice(0, 16)}). Do not edit.`
  const target = join(generated, `${name}.ts`)
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) return
  const { wasm, declarations } = await compile(`${folder}/index.as.ts`, flags)
  const lines = [
    header,
    "import { defineKernel, type Kernel } from '../loader.js'",
    exportsInterface(declarations),
    `export const kernel: Kernel<Exports> = defineKernel<Exports>('${Buffer.from(wasm).toString('base64')}')`,
  ]
  writeFileSync(target, `${lines.join('\n')}\n`)
  console.error(`kernel ${name}: ${wasm.length} bytes`)
}

mkdirSync(generated, { recursive: true })
for (const folder of kernelFolders) {
  const settingsFile = join(kernels, folder, 'kernel.json')
  const settings: KernelSettings = existsSync(settingsFile) ? JSON.parse(readFileSync(settingsFile, 'utf8')) : {}
  const flags = [...commonFlags, ...profilingFlags, ...(settings.flags ?? [])]
  await build(folder, folder, flags)
  for (const [suffix, extra] of Object.entries(settings.variants ?? {})) {
    await build(folder, `${folder}-${suffix}`, [...flags, ...extra])
  }
}

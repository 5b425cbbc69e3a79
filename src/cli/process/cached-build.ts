// Runs dist/cached/, a CommonJS copy of the command line with V8's compiled code beside each file. Parsing and
// compiling are half of a short run, and Node 20 can load compiled code for scripts only, not for modules.
import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)
// To import these would also load their parts that are only loaded on use.
const { existsSync, readFileSync, writeFileSync }: typeof import('node:fs') = require('node:fs')
const { fileURLToPath }: typeof import('node:url') = require('node:url')
const { Script }: typeof import('node:vm') = require('node:vm')

/** This code is bundled into dist/cli/main.js. */
const MAIN = new URL('../cached/main.cjs', import.meta.url)
/** What the copy takes for `import.meta.url`, so that its threads start from the ordinary build. */
const CHUNK_URL = new URL('../chunks/cached.js', import.meta.url).href

/** Compiled code suits one build of Node. Any other finds none, and compiles as usual. */
const CODE_ENDING = `.${process.version}-${process.platform}-${process.arch}.code`

const loaded = new Map<string, { exports: unknown }>()

function load(url: URL): unknown {
  const filename = fileURLToPath(url)
  const known = loaded.get(filename)
  if (known !== undefined) return known.exports
  const module = { exports: {} }
  loaded.set(filename, module)
  const codeFile = filename + CODE_ENDING
  const source = `(function (exports, module, require, importModule, chunkUrl) {${readFileSync(filename, 'utf8')}\n})`
  const script = new Script(source, { filename, cachedData: existsSync(codeFile) ? readFileSync(codeFile) : undefined })
  // The build sets this for a few small jobs. By its exit, a job has compiled the functions that it needs.
  if (process.env.QECPIPE_BUILD_SAVES_CODE) {
    if (script.cachedDataRejected) throw new Error(`V8 refused the code that an earlier job saved for ${filename}`)
    process.on('exit', () => writeFileSync(codeFile, script.createCachedData()))
  }
  const loadBeside = (path: string): unknown => load(new URL(path.replace(/\.js$/, '.cjs'), url))
  script.runInThisContext()(
    module.exports,
    module,
    (name: string): unknown => (name.startsWith('.') ? loadBeside(name) : require(name)),
    async (name: string): Promise<unknown> => (name.startsWith('.') ? loadBeside(name) : import(name)),
    CHUNK_URL,
  )
  return module.exports
}

/** A quick build has none. */
export const hasCachedBuild = (): boolean => existsSync(MAIN)

/** Runs the command that the process was given. */
export const runCachedBuild = (): Promise<void> => (load(MAIN) as { readonly finished: Promise<void> }).finished

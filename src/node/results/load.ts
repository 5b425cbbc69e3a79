// Finds and reads result files of every kind: single files, folders and archives.
import { createHash } from 'node:crypto'
import { readdir, realpath, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { parseContents } from '../../analysis/sources.js'
import { at, fail } from '../../core/errors.js'
import type { Stats } from '../../formats/stats.js'
import { failIo, inputName, readBytes } from '../files.js'
import { failTooLarge, gunzip, isGzip, isZip, MAX_ARCHIVE_BYTES, zipMembers } from './archives.js'

const RESULT_NAME = /\.(csv|tsv|json)(\.gz)?$|\.zip$/i
/** What version control and operating systems leave in folders and archives. */
const HIDDEN = /(^|\/)(\.[^/.]|__MACOSX)/
/** A gzip file in a zip file in another. */
const MAX_LAYERS = 3

export interface Loaded {
  readonly results: readonly Stats[]
  /** Those of the last saved analysis among the files. */
  readonly options?: unknown
  /** Names each file or line that was left out, and why. */
  readonly warnings: readonly string[]
}

class Loader {
  readonly files: Stats[][] = []
  readonly warnings: string[] = []
  options?: unknown
  private readonly seen = new Map<string, string>()
  private readonly folders = new Set<string>()
  private unpacked = 0

  private isWanted(name: string, file: string): boolean {
    if (HIDDEN.test(name)) return false
    if (!RESULT_NAME.test(name)) this.warnings.push(`${file}: left out, since it is not named as a result file`)
    return RESULT_NAME.test(name)
  }

  private addText(bytes: Uint8Array, file: string): void {
    const { results, options, tornLine } = parseContents(bytes)
    const digest = createHash('sha256').update(bytes).digest('hex')
    const original = this.seen.get(digest)
    if (results.length === 0) this.warnings.push(`${file} holds no results`)
    else if (original !== undefined) this.warnings.push(`${file}: left out, since it is a copy of ${original}`)
    else this.files.push(results)
    if (tornLine !== undefined) this.warnings.push(`${file}, line ${tornLine}: left out, since it was cut short`)
    this.seen.set(digest, original ?? file)
    this.options = options ?? this.options
  }

  private addBytes(bytes: Uint8Array, file: string, layers: number): void {
    at({ file }, () => {
      this.unpacked = layers === 0 ? 0 : this.unpacked + bytes.length
      if (this.unpacked > MAX_ARCHIVE_BYTES) failTooLarge(MAX_ARCHIVE_BYTES)
      if (layers > MAX_LAYERS) fail('LimitExceeded', `archives nest more than ${MAX_LAYERS} deep`)
      if (isGzip(bytes)) this.addBytes(gunzip(bytes), file, layers + 1)
      else if (isZip(bytes)) {
        for (const { name, read } of zipMembers(bytes, file)) {
          if (this.isWanted(name.slice(file.length), name)) this.addBytes(read(), name, layers + 1)
        }
      } else if (/\.(json|gz|zip)$/i.test(file) && bytes.length < 2) fail('ParseError', 'it is empty or cut short')
      else this.addText(bytes, file)
    })
  }

  async addPath(path: string): Promise<void> {
    if (!(await isFolder(path))) return this.addBytes(await readBytes(path), inputName(path), 0)
    const identity = await realpath(path)
    if (this.folders.has(identity)) return
    this.folders.add(identity)
    for (const name of (await readdir(path).catch((thrown) => failIo('list it', path, thrown))).sort()) {
      const inner = join(path, name)
      if ((await isFolder(inner)) ? !HIDDEN.test(name) : this.isWanted(name, inner)) await this.addPath(inner)
    }
  }
}

const isFolder = async (path: string): Promise<boolean> =>
  path !== '-' && (await stat(path).catch(() => undefined))?.isDirectory() === true

/** A damaged file is an error that names it. */
export async function loadResults(paths: readonly string[]): Promise<Loaded> {
  const loader = new Loader()
  for (const path of paths) await loader.addPath(path)
  return { results: loader.files.flat(), options: loader.options, warnings: loader.warnings }
}

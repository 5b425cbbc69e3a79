// Reading and writing, where a missing path or `-` means the standard stream.
import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises'
import { fail, located } from '../core/errors.js'

/** Whole files are read up to this size; shot files are streamed and have no limit. */
export const MAX_FILE_BYTES = 500 * 2 ** 20

/** A circuit or an error model takes about seven times its file's size on the heap, and more while it is read. */
const HEAP_BYTES_PER_FILE_BYTE = 12
const SMALL_FILE_BYTES = 2 ** 22

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
}

/** Rethrows an error of the operating system as an `IoError`, and anything else as it is. */
export function failIo(action: string, file: string, thrown: unknown): never {
  if (!(thrown instanceof Error && 'syscall' in thrown && 'code' in thrown)) throw thrown
  return fail('IoError', `cannot ${action}: ${CAUSES[String(thrown.code)] ?? thrown.message}`, { file })
}

const isStandard = (path: string | undefined): path is undefined | '-' => path === undefined || path === '-'

export const inputName = (path: string | undefined): string => (isStandard(path) ? 'standard input' : path)

export async function* readChunks(path: string | undefined): AsyncGenerator<Uint8Array> {
  try {
    yield* isStandard(path) ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })
  } catch (thrown) {
    failIo('read it', inputName(path), thrown)
  }
}

export async function readBytes(path: string | undefined): Promise<Uint8Array> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of readChunks(path)) {
    size += chunk.length
    if (size > MAX_FILE_BYTES) {
      fail('LimitExceeded', `it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`, { file: inputName(path) })
    }
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

/** Node ends a process that fills its heap with a crash, which nothing can catch. */
async function requireHeapFor(bytes: Uint8Array): Promise<void> {
  if (bytes.length <= SMALL_FILE_BYTES) return
  const { getHeapStatistics } = await import('node:v8')
  const needed = Math.ceil((HEAP_BYTES_PER_FILE_BYTE * bytes.length) / 2 ** 20)
  const limit = Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20)
  if (needed <= limit) return
  const remedy = `raise it with NODE_OPTIONS=--max-old-space-size=${2 * needed}`
  fail('LimitExceeded', `reading it takes about ${needed} MiB, past Node's heap limit of ${limit} MiB; ${remedy}`)
}

/** Runs `use` on a file's bytes, and adds the file's name to any error that has none. */
export async function withInput<A>(path: string | undefined, use: (bytes: Uint8Array) => A | Promise<A>): Promise<A> {
  const bytes = await readBytes(path)
  try {
    await requireHeapFor(bytes)
    return await use(bytes)
  } catch (thrown) {
    throw located(thrown, { file: inputName(path) })
  }
}

/** Resolves once the chunk's memory may be reused. */
export type Write = (chunk: Uint8Array | string) => Promise<void>

const writeStandard: Write = async (chunk) => {
  if (!process.stdout.write(typeof chunk === 'string' ? chunk : Buffer.from(chunk))) await once(process.stdout, 'drain')
}

/**
 * Streams what `produce` writes to a temporary file that replaces `path` only on success, so that a failure leaves
 * an existing file as it was. Pipes and devices are written in place.
 */
export async function withOutput<A>(path: string | undefined, produce: (write: Write) => Promise<A>): Promise<A> {
  if (isStandard(path) || path === '/dev/stdout') return produce(writeStandard)
  const failWrite = (thrown: unknown): never => failIo('write it', path, thrown)
  const existing = await stat(path).catch(() => undefined)
  const inPlace = existing !== undefined && !existing.isFile()
  const destination = existing?.isFile() ? await realpath(path) : path
  const draft = inPlace ? path : `${destination}.${crypto.randomUUID().slice(0, 8)}.partial`
  const file: FileHandle = await open(draft, 'w', existing?.mode).catch(failWrite)
  try {
    const result = await produce((chunk) => file.writeFile(chunk).catch(failWrite))
    await file.close().catch(failWrite)
    if (!inPlace) await rename(draft, destination).catch(failWrite)
    return result
  } finally {
    await file.close()
    if (!inPlace) await rm(draft, { force: true })
  }
}

export const writeOutput = (path: string | undefined, contents: Uint8Array | string): Promise<void> =>
  withOutput(path, (write) => write(contents))

/** No file is replaced until all have been written. */
export async function writeOutputs(
  files: readonly (readonly [path: string, contents: Uint8Array | string])[],
): Promise<void> {
  if (files.length === 0) return
  const [[path, contents], ...others] = files
  await withOutput(path, (write) => write(contents).then(() => writeOutputs(others)))
}

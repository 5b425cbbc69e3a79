// The quick way through a long file: the kernel reads runs of whole shots, as programs write them. It leaves the rest
// to a format's own reader, which also words every error.
import type { Batch } from './batch.js'
import { ShotKernel } from './kernel.js'
import type { Section } from './layout.js'

/** Fewer bytes do not repay starting the kernel. */
export const FEWEST_PLAIN_BYTES = 2 ** 12
const WINDOW_BYTES = 2 ** 20

type KernelReader = 'readDigits' | 'readRuns' | 'readHits' | 'readDets'

/** Reads plain shots of one format into a batch. */
export class PlainShotReader {
  private kernel: ShotKernel | undefined
  /** The part of a chunk that the kernel holds. */
  private window = { chunk: new Uint8Array(0) as Uint8Array, start: 0, end: 0, address: 0 }
  private readonly batch: Batch
  private readonly reader: KernelReader
  private readonly sections: readonly Section[]

  constructor(batch: Batch, reader: KernelReader, sections: readonly Section[] = []) {
    this.batch = batch
    this.reader = reader
    this.sections = sections
  }

  /** Reads any number of shots from `start`, where one begins, and returns how far it got. */
  read(chunk: Uint8Array, start: number): number {
    const { batch } = this
    const { width, stride } = batch
    if (chunk.length < FEWEST_PLAIN_BYTES || width === 0 || stride > WINDOW_BYTES) return start
    this.kernel ??= new ShotKernel(this.sections)
    const { kernel } = this
    if (chunk !== this.window.chunk || start < this.window.start || start >= this.window.end) {
      const end = Math.min(chunk.length, start + WINDOW_BYTES)
      this.window = { chunk, start, end, address: kernel.load(chunk.subarray(start, end)) }
    }
    const origin = this.window.address - this.window.start
    const rows = kernel.reserve(batch.capacity * stride)
    const most = batch.capacity - batch.count
    const read = kernel.exports[this.reader]
    const count = read(origin + start, origin + this.window.end, rows, most, width, kernel.sections)
    batch.rows.bytes.set(kernel.view(rows, count * stride), batch.count * stride)
    batch.count += count
    kernel.view(rows, Math.min(count + 1, most) * stride + 1).fill(0)
    return (kernel.exports.stoppedAt() >>> 0) - origin
  }
}

// Shots to bytes. Batches may be encoded apart and written one after another.
import type { BitRows } from '../../core/shots.js'
import { LONGEST_RUN } from '../../kernels/shots/constants.js'
import { ShotKernel } from './kernel.js'
import { GROUP_SHOTS, requireWholeGroups, type Section, type ShotFormat } from './layout.js'

/** The result is valid until the next call. For `b8`, it is the rows' own memory. */
export type ShotEncoder = (rows: BitRows) => Uint8Array

function encode(kernel: ShotKernel, format: Exclude<ShotFormat, 'b8'>, { count, width, bytes }: BitRows): Uint8Array {
  const { exports, sections } = kernel
  const rows = kernel.load(bytes)
  const ones = (): number => exports.countOnes(rows, bytes.length)
  const digits = String(width).length
  const written = (mostBytes: number, write: (start: number) => number): Uint8Array => {
    const start = kernel.reserve(mostBytes)
    return kernel.view(start, (write(start) >>> 0) - start)
  }
  switch (format) {
    case '01':
      return written(count * (width + 1), (start) => exports.writeDigits(rows, count, width, start))
    case 'r8': {
      const most = ones() + count * (1 + Math.floor(width / LONGEST_RUN))
      return written(most, (start) => exports.writeRuns(rows, count, width, start))
    }
    case 'ptb64':
      return written((count / 8) * width, (start) => exports.rowsToGroups(rows, count / GROUP_SHOTS, width, start))
    case 'hits':
      return written(count + ones() * (digits + 1), (start) => exports.writeHits(rows, count, width, start))
    case 'dets': {
      const most = count * 'shot\n'.length + ones() * (digits + 2)
      return written(most, (start) => exports.writeDets(rows, count, width, start, sections))
    }
  }
}

/** For batches whose width the sections cover. */
export function shotEncoder(format: ShotFormat, sections: readonly Section[]): ShotEncoder {
  if (format === 'b8') return ({ bytes }) => bytes
  let kernel: ShotKernel | undefined
  return (rows) => {
    requireWholeGroups(format, rows.count)
    kernel ??= new ShotKernel(sections)
    return encode(kernel, format, rows)
  }
}

/** One batch alone. */
export const encodeShots = (rows: BitRows, format: ShotFormat, sections: readonly Section[]): Uint8Array =>
  shotEncoder(format, sections)(rows)

// Rearranging the bits of shots.
import { type BitRows, bytesPerRow, zeroRows } from '../../core/shots.js'

/** Copies `width` bits of every shot into bits that are still zero. */
function copyBits(from: BitRows, fromBit: number, to: BitRows, toBit: number, width: number): void {
  const [source, target] = [from.bytes, to.bytes]
  const [fromStride, toStride] = [bytesPerRow(from.width), bytesPerRow(to.width)]
  const [down, up] = [fromBit & 7, toBit & 7]
  const aligned = down === 0 && up === 0 && width >= 256 ? width >>> 3 : 0
  for (let shot = 0; shot < from.count; shot++) {
    const read = shot * fromStride + (fromBit >>> 3)
    const write = shot * toStride + (toBit >>> 3)
    if (aligned > 0) target.set(source.subarray(read, read + aligned), write)
    for (let byte = aligned; 8 * byte < width; byte++) {
      const length = Math.min(8, width - 8 * byte)
      const pair = source[read + byte] | (down + length > 8 ? source[read + byte + 1] << 8 : 0)
      const bits = ((pair >> down) & ((1 << length) - 1)) << up
      target[write + byte] |= bits
      if (bits > 255) target[write + byte + 1] |= bits >> 8
    }
  }
}

/** Fills rows of four bytes or more with the first bits of wider ones, a word at a time. */
function copyLeadingBits(from: BitRows, to: BitRows): void {
  const [source, target] = [from, to].map(({ bytes }) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length))
  const [fromStride, toStride] = [bytesPerRow(from.width), bytesPerRow(to.width)]
  const last = toStride - 4
  const lastMask = -1 >>> (8 * toStride - to.width)
  for (let shot = 0, read = 0, write = 0; shot < from.count; shot++, read += fromStride, write += toStride) {
    if (last >= 256) to.bytes.set(from.bytes.subarray(read, read + last), write)
    else for (let at = 0; at < last; at += 4) target.setInt32(write + at, source.getInt32(read + at, true), true)
    target.setInt32(write + last, source.getInt32(read + last, true) & lastMask, true)
  }
}

/** The bits from `start` on of each shot. */
export function sliceColumns(rows: BitRows, start: number, width: number): BitRows {
  if (width === rows.width) return rows
  const slice = zeroRows(rows.count, width)
  if (start === 0 && width >= 32) copyLeadingBits(rows, slice)
  else if (width > 0) copyBits(rows, start, slice, 0, width)
  return slice
}

/** Each shot of `left` followed by the same shot of `right`. */
export function joinColumns(left: BitRows, right: BitRows): BitRows {
  if (right.width === 0) return left
  const joined = zeroRows(left.count, left.width + right.width)
  copyBits(left, 0, joined, 0, left.width)
  copyBits(right, 0, joined, left.width, right.width)
  return joined
}

/** A view of some of the shots. */
export function sliceShots({ width, bytes }: BitRows, start: number, count: number): BitRows {
  const stride = bytesPerRow(width)
  return { count, width, bytes: bytes.subarray(start * stride, (start + count) * stride) }
}

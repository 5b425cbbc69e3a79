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

/** The bits from `start` on of each shot. */
export function sliceColumns(rows: BitRows, start: number, width: number): BitRows {
  if (width === rows.width) return rows
  const slice = zeroRows(rows.count, width)
  copyBits(rows, start, slice, 0, width)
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

/** Exchanges shots and bits. */
export function transposeRows({ count, width, bytes }: BitRows): BitRows {
  const turned = zeroRows(width, count)
  const [stride, turnedStride] = [bytesPerRow(width), bytesPerRow(count)]
  for (let row = 0; row < count; row++) {
    for (let byte = 0; byte < stride; byte++) {
      for (let rest = bytes[row * stride + byte]; rest !== 0; rest &= rest - 1) {
        turned.bytes[(8 * byte + 31 - Math.clz32(rest & -rest)) * turnedStride + (row >>> 3)] |= 1 << (row & 7)
      }
    }
  }
  return turned
}

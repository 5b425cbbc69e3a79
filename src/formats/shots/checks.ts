// Guards for rows that users hand in or ask for.
import { fail } from '../../core/errors.js'
import { type BitRows, bytesPerRow, zeroRows } from '../../core/shots.js'

/** The most that is held as one value. Commands stream, so for them it bounds a batch and not a file. */
const MAX_HELD_BYTES = 2 ** 30

export function requireHoldable(shots: number, width: number): void {
  if (shots * Math.max(1, bytesPerRow(width)) <= MAX_HELD_BYTES) return
  fail('LimitExceeded', `${shots} shots of ${width} bits are past the limit of 1 GiB held at once`)
}

/** Empty rows, and a function that copies the next batch into them. */
export function gatherRows(count: number, width: number): readonly [rows: BitRows, append: (batch: BitRows) => void] {
  requireHoldable(count, width)
  const rows = zeroRows(count, width)
  let length = 0
  const append = ({ bytes }: BitRows): void => {
    rows.bytes.set(bytes, length)
    length += bytes.length
  }
  return [rows, append]
}

export function requireRows(rows: BitRows, subject: string, expectedWidth?: number): void {
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0
  if (!(rows?.bytes instanceof Uint8Array && isCount(rows.count) && isCount(rows.width))) {
    fail('InvalidInput', `${subject} must be packed rows: { count, width, bytes }`)
  }
  const { count, width, bytes } = rows
  const stride = bytesPerRow(width)
  if (bytes.length !== count * stride) {
    fail(
      'InvalidInput',
      `${subject}: ${count} shots of ${width} bits take ${count * stride} bytes, not ${bytes.length}`,
    )
  }
  if (width !== (expectedWidth ?? width)) {
    fail('InvalidInput', `${subject} have ${width} bits a shot, but ${expectedWidth} are expected`)
  }
  for (let shot = 0; width % 8 !== 0 && shot < count; shot++) {
    if (bytes[(shot + 1) * stride - 1] >> (width % 8) !== 0) {
      fail('InvalidInput', `${subject}: shot ${shot + 1} sets a bit past its width of ${width}`)
    }
  }
}

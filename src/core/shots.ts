// The two shapes in which shots pass between stages.

/** One row of bits per shot, as in the `b8` format: bit i of a row is bit i % 8 of its byte i >> 3. Padding is zero. */
export interface BitRows {
  readonly count: number
  readonly width: number
  readonly bytes: Uint8Array
}

/** The detectors that fired in each shot: `events[offsets[s]]` up to `events[offsets[s + 1]]`, each once, in any order. */
export interface EventLists {
  readonly count: number
  readonly offsets: Uint32Array
  readonly events: Uint32Array
}

export const bytesPerRow = (width: number): number => Math.ceil(width / 8)

export const zeroRows = (count: number, width: number): BitRows => ({
  count,
  width,
  bytes: new Uint8Array(count * bytesPerRow(width)),
})

export const bitAt = (rows: BitRows, shot: number, bit: number): number =>
  (rows.bytes[shot * bytesPerRow(rows.width) + (bit >>> 3)] >> (bit & 7)) & 1

export function flipBit(rows: BitRows, shot: number, bit: number): void {
  rows.bytes[shot * bytesPerRow(rows.width) + (bit >>> 3)] ^= 1 << (bit & 7)
}

export const eventsOf = ({ offsets, events }: EventLists, shot: number): Uint32Array =>
  events.subarray(offsets[shot], offsets[shot + 1])

/** The set bits of each row, in rising order. */
export function rowsToEvents({ count, width, bytes }: BitRows): EventLists {
  const stride = bytesPerRow(width)
  const offsets = new Uint32Array(count + 1)
  let events = new Uint32Array(1024 + width)
  let length = 0
  for (let shot = 0; shot < count; shot++) {
    if (length + width > events.length) {
      const larger = new Uint32Array(2 * events.length)
      larger.set(events)
      events = larger
    }
    for (let byte = 0; byte < stride; byte++) {
      for (let rest = bytes[shot * stride + byte]; rest !== 0; rest &= rest - 1) {
        events[length++] = 8 * byte + 31 - Math.clz32(rest & -rest)
      }
    }
    offsets[shot + 1] = length
  }
  return { count, offsets, events: events.subarray(0, length) }
}

export function eventsToRows({ count, offsets, events }: EventLists, width: number): BitRows {
  const rows = zeroRows(count, width)
  for (let shot = 0; shot < count; shot++) {
    for (let i = offsets[shot]; i < offsets[shot + 1]; i++) flipBit(rows, shot, events[i])
  }
  return rows
}

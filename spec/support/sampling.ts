import { type BitRows, bitAt, rowsToEvents } from '../../src/core/shots.js'

const FOLDED_BITS = 13

/** For each subset of bits, the mean of (−1)^parity: the whole distribution. Wide shots are folded by XOR first. */
export function parityMeans(rows: BitRows) {
  const bits = Math.min(rows.width, FOLDED_BITS)
  const means = new Float64Array(2 ** bits)
  const { offsets, events } = rowsToEvents(rows)
  for (let shot = 0; shot < rows.count; shot++) {
    let value = 0
    for (let i = offsets[shot]; i < offsets[shot + 1]; i++) value ^= 1 << (events[i] % bits)
    means[value]++
  }
  for (let half = 1; half < means.length; half *= 2) {
    for (let i = 0; i < means.length; i++) {
      if (i & half) continue
      const other = means[i + half]
      means[i + half] = means[i] - other
      means[i] += other
    }
  }
  return means.map((sum) => sum / rows.count)
}

/** The largest gap between two samples in any parity, in standard deviations. Over 6 has a chance of 2e-9 each. */
export function largestGap(a: BitRows, b: BitRows) {
  if (a.width !== b.width) return Number.POSITIVE_INFINITY
  const [ours, theirs] = [parityMeans(a), parityMeans(b)]
  return ours.reduce((largest, mean, i) => {
    if (mean === theirs[i]) return largest
    const pooled = (mean * a.count + theirs[i] * b.count) / (a.count + b.count)
    // The added term keeps a handful of rare events from passing for many deviations.
    const variance = (1 - pooled ** 2 + 8 / Math.min(a.count, b.count)) * (1 / a.count + 1 / b.count)
    return Math.max(largest, Math.abs(mean - theirs[i]) / Math.sqrt(variance))
  }, 0)
}

export const shotStrings = (rows: BitRows) =>
  Array.from({ length: rows.count }, (_, shot) =>
    Array.from({ length: rows.width }, (_, bit) => bitAt(rows, shot, bit)).join(''),
  )

// A logarithm for waiting times. It has no branch, and is right to within the spacing of the uniform numbers that it is
// given, which is all that they need. The library's is exact to the last bit near 1 too, and takes twice as long.

const PART_BITS: u64 = 7
const PARTS: u32 = 128
/** For each equal part of [1, 2): the reciprocal of its middle, and the logarithm of that reciprocal. */
const parts = memory.data(16 * 128, 16)
const BITS_OF_ONE: u64 = 0x3ff0000000000000

export function tabulateLogarithms(): void {
  for (let part: u32 = 0; part < PARTS; part++) {
    const reciprocal = 1 / (1 + (f64(part) + 0.5) / PARTS)
    store<f64>(parts + 16 * part, reciprocal)
    store<f64>(parts + 16 * part, Math.log(reciprocal), 8)
  }
}

/** −ln x for x in (0, 1]. With x = 2ᵉ·c·(1 + r), where c is the middle of a part, |r| is at most 2⁻⁸. */
// @inline
export function minusLog(x: f64): f64 {
  const bits = reinterpret<u64>(x)
  const part = parts + 16 * (u32(bits >> (52 - PART_BITS)) & (PARTS - 1))
  const r = reinterpret<f64>(((bits << 12) >> 12) | BITS_OF_ONE) * load<f64>(part) - 1
  const square = r * r
  const series = r * (1.0 / 3) - 0.5 + square * (r * 0.2 - 0.25 - square * (1.0 / 6))
  return abs(f64(1023 - i32(bits >> 52)) * Math.LN2 + load<f64>(part, 8) - r - square * series)
}

// Decimal numbers, read from eight bytes of text at once.

const ZEROS: u64 = 0x3030303030303030

/** How many digits the bytes start with. */
// @inline
export function digitCount(text: u64): u32 {
  const digits = text ^ ZEROS
  return u32(ctz((digits | (digits + 0x7676767676767676)) & 0x8080808080808080)) >> 3
}

/** The number that the first `length` bytes spell, which is at least one. */
// @inline
export function valueOfDigits(text: u64, length: u32): u32 {
  // Neighbouring digits are joined into pairs, then fours, then all eight.
  const aligned = (text ^ ZEROS) << u64(64 - 8 * length)
  const pairs = ((aligned * (1 + (10 << 8))) >> 8) & 0x00ff00ff00ff00ff
  const fours = ((pairs * (1 + (100 << 16))) >> 16) & 0x0000ffff0000ffff
  return u32((fours * (1 + (u64(10000) << 32))) >> 32)
}

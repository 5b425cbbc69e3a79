// xoshiro256++ (Blackman and Vigna), seeded from the 32 bytes of a `GeneratorState`.

let s0: u64 = 1
let s1: u64 = 2
let s2: u64 = 3
let s3: u64 = 4

export function seedRandom(state: usize): void {
  s0 = load<u64>(state)
  s1 = load<u64>(state, 8)
  s2 = load<u64>(state, 16)
  s3 = load<u64>(state, 24)
}

// @inline
export function nextWord(): u64 {
  const word = rotl<u64>(s0 + s3, 23) + s0
  const shifted = s1 << 17
  s2 ^= s0
  s3 ^= s1
  s1 ^= s2
  s0 ^= s3
  s2 ^= shifted
  s3 = rotl<u64>(s3, 45)
  return word
}

/** Uniform on [0, 1), with 53 bits. */
// @inline
export function nextUniform(): f64 {
  return f64(i64(nextWord() >> 11)) * (1.0 / 9007199254740992.0)
}

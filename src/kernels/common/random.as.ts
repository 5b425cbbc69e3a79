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
  // Each word of the state is read once and written once, since V8 goes to memory for every use of a global.
  const first = s0
  const second = s1
  const fourth = s3
  const mixedThird = s2 ^ first
  const mixedFourth = fourth ^ second
  s0 = first ^ mixedFourth
  s1 = second ^ mixedThird
  s2 = mixedThird ^ (second << 17)
  s3 = rotl<u64>(mixedFourth, 45)
  return rotl<u64>(first + fourth, 23) + first
}

/** Uniform on [0, 1), with 53 bits. */
// @inline
export function nextUniform(): f64 {
  return f64(i64(nextWord() >> 11)) * (1.0 / 9007199254740992.0)
}

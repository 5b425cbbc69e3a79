// Exact distributions of small symptoms, each held as the bits of a number.

/** One of the disjoint things that can go wrong at a place. */
export interface Alternative {
  readonly symptom: number
  readonly probability: number
}

/** The chance of each symptom below 2^bits when places fail independently. Only adds, so tiny entries stay accurate. */
export function symptomDistribution(bits: number, places: Iterable<readonly Alternative[]>): Float64Array {
  let current = new Float64Array(2 ** bits)
  let next = new Float64Array(current.length)
  current[0] = 1
  for (const alternatives of places) {
    const unharmed = Math.max(
      0,
      alternatives.reduce((rest, { probability }) => rest - probability, 1),
    )
    for (let s = 0; s < current.length; s++) next[s] = unharmed * current[s]
    for (const { symptom, probability } of alternatives) {
      for (let s = 0; s < current.length; s++) next[s] += probability * current[s ^ symptom]
    }
    ;[current, next] = [next, current]
  }
  return current
}

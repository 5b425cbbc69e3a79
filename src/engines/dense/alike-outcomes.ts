// Outcomes of a measurement that leave the other qubits in one state, as when an unentangled qubit is reset. Frames
// hold the results, so the shots of such outcomes need not part ways.
import { nextSubset } from '../../core/bits.js'
import { indexBits } from './plan.js'
import type { Register } from './register.js'

/** Entries this close, as a share of the largest, count as equal. */
const SAME_ENTRY = 1e-14
/** A few tries find a twin in practice, and keep many distinct outcomes from taking quadratic time. */
const MAX_COMPARED = 8

/** Of the indices made of `base` and any of the bits in `rest`, the bits of the one with the largest entry. */
function largestEntry(amplitudes: Float64Array, base: number, rest: number): number {
  let [best, largest, index] = [0, 0, 0]
  do {
    const size = Math.abs(amplitudes[2 * (base | index)]) + Math.abs(amplitudes[2 * (base | index) + 1])
    if (size > largest) {
      best = index
      largest = size
    }
    index = nextSubset(index, rest)
  } while (index !== 0)
  return best
}

/** Whether the entries at base `b` are a multiple of those at base `a`, whose largest is at `pivot`. */
function isMultiple(amplitudes: Float64Array, a: number, b: number, rest: number, pivot: number): boolean {
  const [aRe, aIm] = [amplitudes[2 * (a | pivot)], amplitudes[2 * (a | pivot) + 1]]
  const [bRe, bIm] = [amplitudes[2 * (b | pivot)], amplitudes[2 * (b | pivot) + 1]]
  const norm = aRe * aRe + aIm * aIm
  const [re, im] = [(bRe * aRe + bIm * aIm) / norm, (bIm * aRe - bRe * aIm) / norm]
  const tolerance = SAME_ENTRY * Math.hypot(bRe, bIm)
  let index = 0
  do {
    const x = amplitudes[2 * (a | index)]
    const y = amplitudes[2 * (a | index) + 1]
    const at = 2 * (b | index)
    if (!(Math.abs(re * x - im * y - amplitudes[at]) + Math.abs(re * y + im * x - amplitudes[at + 1]) < tolerance))
      return false
    index = nextSubset(index, rest)
  } while (index !== 0)
  return true
}

/** A function from each possible outcome to the first one, of those it was asked about, that leaves the same state. */
export function alikeOutcomes(register: Register, measured: number, occupied: number): (outcome: number) => number {
  const { amplitudes, engine } = register
  const rest = indexBits(engine, occupied & ~measured)
  const distinct: { readonly outcome: number; readonly base: number; pivot?: number }[] = []
  const twins = new Map<number, number>()
  const findTwin = (outcome: number): number => {
    const base = indexBits(engine, outcome)
    for (const earlier of distinct) {
      earlier.pivot ??= largestEntry(amplitudes, earlier.base, rest)
      if (isMultiple(amplitudes, earlier.base, base, rest, earlier.pivot)) return earlier.outcome
    }
    if (distinct.length < MAX_COMPARED) distinct.push({ outcome, base })
    return outcome
  }
  return (outcome) => {
    const twin = twins.get(outcome) ?? findTwin(outcome)
    twins.set(outcome, twin)
    return twin
  }
}

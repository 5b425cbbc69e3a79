// Sorts faults by their anchor, the first detector, and compares stretches of them. `starts` is a u32 for each anchor,
// and `order` one for each fault. A fault with no detector has the anchor `none`.
import { OBSERVABLE, probabilities, symptomOf } from './merge.as'

// @inline
function probabilityOf(fault: u32): f64 {
  return load<f64>(probabilities + 8 * fault)
}

// @inline
function isRare(fault: u32, bound: f64): bool {
  return probabilityOf(fault) > 0 && probabilityOf(fault) < bound
}

// @inline
function startOf(starts: usize, fault: u32, none: u32): usize {
  return starts + 4 * min(load<u32>(symptomOf(fault), 4), none)
}

/** Replaces each u32 by the sum up to it. */
export function sumUp(counts: usize, length: u32): void {
  for (let i: u32 = 1; i < length; i++)
    store<u32>(counts + 4 * i, load<u32>(counts + 4 * i) + load<u32>(counts + 4 * i - 4))
}

/** Counts each fault that is less likely than `bound`, two entries after its anchor's. */
export function countAnchors(from: u32, to: u32, bound: f64, starts: usize, none: u32): void {
  for (let fault = from; fault < to; fault++) {
    const start = startOf(starts, fault, none)
    store<u32>(start, load<u32>(start, 8) + u32(isRare(fault, bound)), 8)
  }
}

/** Puts those faults in order, once their counts are summed up. That leaves each anchor's entry at its first fault. */
export function placeFaults(from: u32, to: u32, bound: f64, starts: usize, none: u32, order: usize): void {
  for (let fault = from; fault < to; fault++) {
    if (!isRare(fault, bound)) continue
    const start = startOf(starts, fault, none)
    store<u32>(order + 4 * load<u32>(start, 4), fault)
    store<u32>(start, load<u32>(start, 4) + 1, 4)
  }
}

/** For each anchor, a hash of its faults that does not change when they are shifted. */
export function hashAnchors(from: u32, to: u32, starts: usize, order: usize, hashes: usize): void {
  for (let anchor = from; anchor < to; anchor++) {
    let hash: u32 = 0
    for (let i = load<u32>(starts + 4 * anchor), last = load<u32>(starts + 4 * anchor, 4); i < last; i++) {
      const symptom = symptomOf(load<u32>(order + 4 * i))
      for (let at = symptom + 4, end = at + 4 * load<u32>(symptom); at < end; at += 4) {
        const item = load<u32>(at)
        hash = ((hash + 1 + item - (item < OBSERVABLE ? anchor : 0)) * 0x9e3779b1) ^ (hash >> 15)
      }
    }
    store<u32>(hashes + 4 * anchor, hash)
  }
}

/** Whether one list of faults is another with its detectors shifted. */
export function isShifted(original: usize, copy: usize, count: u32, shift: u32): bool {
  for (let i: u32 = 0; i < count; i++) {
    const a = load<u32>(original + 4 * i)
    const b = load<u32>(copy + 4 * i)
    const from = symptomOf(a)
    const to = symptomOf(b)
    if (probabilityOf(a) != probabilityOf(b) || load<u32>(from) != load<u32>(to)) return false
    for (let k: u32 = 1; k <= load<u32>(from); k++) {
      const item = load<u32>(from + 4 * k)
      if (load<u32>(to + 4 * k) != item + (item < OBSERVABLE ? shift : 0)) return false
    }
  }
  return true
}

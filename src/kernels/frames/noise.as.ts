// Noise skips from hit to hit. A trial with probability p uses up a rate of −ln(1 − p) from an exponentially
// distributed clock, and hits when the clock runs out. The clock has no memory, so all channels share it.
import { nextUniform } from '../common/random.as'
import { flipShot } from './rows.as'

let clock: f64 = 0

// @inline
export function windClock(): void {
  clock = -Math.log(1 - nextUniform())
}

/** The first trial from `start` on that hits, or `end` if none before it does. */
// @inline
export function nextHit(start: i64, end: i64, rate: f64): i64 {
  if (start >= end) return end
  const needed = f64(end - start) * rate
  if (clock >= needed) {
    clock -= needed
    return end
  }
  const hit = min(start + i64(clock / rate), end - 1)
  windClock()
  return hit
}

// @inline
export function flipAtRandom(row: usize, shots: i64, rate: f64): void {
  for (let shot = nextHit(0, shots, rate); shot < shots; shot = nextHit(shot + 1, shots, rate)) {
    flipShot(row, u32(shot), 1)
  }
}

/** Draws one of 16 outcomes. Entry k of the table is the chance of an outcome below k. */
// @inline
export function drawOutcome(table: usize): u32 {
  const uniform = nextUniform()
  let outcome = u32(uniform >= load<f64>(table, 8 * 8)) << 3
  outcome += u32(uniform >= load<f64>(table + 8 * outcome, 8 * 4)) << 2
  outcome += u32(uniform >= load<f64>(table + 8 * outcome, 8 * 2)) << 1
  return outcome + u32(uniform >= load<f64>(table + 8 * outcome, 8))
}

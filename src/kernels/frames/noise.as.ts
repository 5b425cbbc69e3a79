// Noise skips from hit to hit of a Poisson process, in which a trial with probability p lasts for −ln(1 − p), its
// rate. The time to the next hit is exponentially distributed and so has no memory: all channels share it.
import { nextUniform } from '../common/random.as'
import { OUTCOMES } from './constants'
import { minusLog } from './logarithm.as'
import { flipShot } from './rows.as'

let waitingTime: f64 = 0

// @inline
export function drawWaitingTime(): void {
  waitingTime = minusLog(1 - nextUniform())
}

/** The first trial from `start` on that hits, or `end` if none before it does. */
// @inline
export function nextHit(start: i64, end: i64, rate: f64): i64 {
  if (start >= end) return end
  const needed = f64(end - start) * rate
  if (waitingTime >= needed) {
    waitingTime -= needed
    return end
  }
  const hit = min(start + i64(waitingTime / rate), end - 1)
  drawWaitingTime()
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
  // A binary search of the table, one bit of the outcome at a time. Comparisons are added in, not branched on,
  // since no processor can predict them.
  let outcome = u32(uniform >= load<f64>(table, 8 * (OUTCOMES / 2))) << 3
  outcome += u32(uniform >= load<f64>(table + 8 * outcome, 8 * 4)) << 2
  outcome += u32(uniform >= load<f64>(table + 8 * outcome, 8 * 2)) << 1
  return outcome + u32(uniform >= load<f64>(table + 8 * outcome, 8))
}

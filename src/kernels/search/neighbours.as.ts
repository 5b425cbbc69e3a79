// The events of a state that share a fault with one detector.
import { EVENT_BYTES } from './constants'
import { Event, eventAt, eventsEndOf, eventsOf, State } from './states.as'
import { Detector, masksOf, slotsOf } from './tables.as'

/** Each takes NEIGHBOUR_BYTES: the address of its mask, then that of its event. */
export let neighbours: usize = 0
export const NEIGHBOUR_BYTES: usize = 8

/** The list has room for every detector, and one more. */
export function loadNeighbours(list: usize): void {
  neighbours = list
}

/** Fills the list, and returns its end. The loop has no branch, since none could be predicted. */
// @inline
export function findNeighbours(detector: Detector, state: State): usize {
  const lowest = detector.lowest
  const span = detector.span
  const slots = slotsOf(detector)
  const maskBytes = 16 * detector.blocks
  const beforeMasks = masksOf(detector) - maskBytes
  let last = neighbours
  for (let at = eventsOf(state), end = eventsEndOf(state); at < end; at += EVENT_BYTES) {
    const slot: u32 = load<u16>(slots + 2 * min(eventAt(at).detector - lowest, span))
    store<usize>(last, beforeMasks + slot * maskBytes)
    store<usize>(last, at, 4)
    last += NEIGHBOUR_BYTES * usize(slot != 0)
  }
  return last
}

/** The address of the vectors that mark the faults which flip both the detector and this neighbour. */
// @inline
export function maskOfNeighbour(at: usize): usize {
  return load<usize>(at)
}

// @inline
export function eventOfNeighbour(at: usize): Event {
  return load<Event>(at, 4)
}

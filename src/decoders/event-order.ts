// Decoders break ties by the order of events, and an order can betray the faults behind them. So they see only one.
import { fail } from '../core/errors.js'
import { eventsOf } from '../core/shots.js'
import type { BatchDecoder, DecoderShots } from './decoder.js'

/** Refuses a shot that is no set of the problem's detectors. */
export const failMalformed = (detectorCount: number): never =>
  fail('InvalidInput', `a shot must list each detector at most once, and only those below ${detectorCount}`)

function rises(events: Uint32Array, start: number, end: number, bound: number): boolean {
  for (let i = start + 1; i < end; i++) if (events[i - 1] >= events[i]) return false
  return start === end || events[end - 1] < bound
}

/** The events themselves if they rise, and else a sorted copy. */
export function risingEvents(events: Uint32Array, detectorCount: number): Uint32Array {
  if (rises(events, 0, events.length, detectorCount)) return events
  const sorted = Uint32Array.from(events).sort()
  return rises(sorted, 0, sorted.length, detectorCount) ? sorted : failMalformed(detectorCount)
}

/** The shots themselves if the events of each rise, and else a copy in which they do. */
export function risingShots(shots: DecoderShots, detectorCount: number): DecoderShots {
  const { count, offsets, events } = shots
  let copy: Uint32Array | undefined
  for (let shot = 0; shot < count; shot++) {
    if (!(offsets[shot] <= offsets[shot + 1] && offsets[shot + 1] <= events.length)) {
      fail('InvalidInput', `the offsets of shot ${shot + 1} do not lie in order within the ${events.length} events`)
    }
    if (rises(events, offsets[shot], offsets[shot + 1], detectorCount)) continue
    copy ??= events.slice(0, offsets[count])
    copy.set(risingEvents(eventsOf(shots, shot), detectorCount), offsets[shot])
  }
  return copy === undefined ? shots : { ...shots, events: copy }
}

/** The same decoder, which is handed each shot's events in rising order. */
export const withRisingEvents = (decoder: BatchDecoder, detectorCount: number): BatchDecoder => ({
  ...decoder,
  predict: (shots) => decoder.predict(risingShots(shots, detectorCount)),
  correct: (events) => decoder.correct(risingEvents(events, detectorCount)),
})

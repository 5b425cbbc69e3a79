// Belief propagation finishes the shots of a batch out of order, and a piece of a problem at a time.
import { type EventLists, flipBit, zeroRows } from '../../core/shots.js'
import { correctionOf } from '../corrections.js'
import type { BatchDecoder } from '../decoder.js'
import type { DecodingProblem } from '../problem.js'

/** Adds faults to a shot's correction, modulo 2. They may be a view of scratch memory. A shot can get several calls. */
export type Report = (shot: number, faults: Uint32Array, matchesSyndrome: boolean) => void

export type Solver = (shots: EventLists, report: Report) => void

export const NO_FAULTS = new Uint32Array()

/** Adds to a set modulo 2. */
export function toggleAll(set: Set<number>, members: Iterable<number>): void {
  for (const member of members) if (!set.delete(member)) set.add(member)
}

export function solverDecoder(problem: DecodingProblem, solve: Solver): BatchDecoder {
  const { offsets, rows, rowCount } = problem.observables
  return {
    faults: problem,
    predict(shots) {
      const observables = zeroRows(shots.count, rowCount)
      const missed = new Uint8Array(shots.count)
      solve(shots, (shot, faults, matchesSyndrome) => {
        if (!matchesSyndrome) missed[shot] = 1
        for (const fault of faults) {
          for (let i = offsets[fault]; i < offsets[fault + 1]; i++) flipBit(observables, shot, rows[i])
        }
      })
      return { observables, missed }
    },
    correct(events) {
      const chosen = new Set<number>()
      solve({ count: 1, offsets: Uint32Array.of(0, events.length), events }, (_, faults) => toggleAll(chosen, faults))
      return correctionOf(problem, Uint32Array.from(chosen).sort(), events)
    },
  }
}

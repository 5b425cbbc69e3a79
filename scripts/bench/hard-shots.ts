// Comparing failures with a peer too slow to decode enough shots. It gets only the hard ones: those that any of
// several of our decoders fails. Its failures there are a lower bound on its failures in all the shots, while ours are
// counted in all, so the comparison can err only in the peer's favour.
import { bytesPerRow, eventsOf } from '../../src/core/shots.js'
import { fromColumns } from '../../src/core/sparse-columns.js'
import type { DecodingProblem } from '../../src/decoders/problem.js'
import { buildDecoder, parseDecoder } from '../../src/decoders/registry.js'
import type { EventShots } from '../../src/engines/sampler.js'
import { failedShots } from './decoding.js'

/** Failures, as places among all the shots. */
export interface Screening {
  /** Those of each of our decoders. */
  readonly ours: ReadonlyMap<string, ReadonlySet<number>>
  /** Those of the peer among the hard shots. */
  readonly theirs: ReadonlySet<number>
  readonly hardCount: number
}

function pickShots({ events, observables }: EventShots, picked: readonly number[]): EventShots {
  const count = picked.length
  const stride = bytesPerRow(observables.width)
  const bytes = Uint8Array.from(
    picked.flatMap((shot) => [...observables.bytes.subarray(shot * stride, (shot + 1) * stride)]),
  )
  const { offsets, rows } = fromColumns(
    0,
    picked.map((shot) => eventsOf(events, shot)),
  )
  return { events: { count, offsets, events: rows }, observables: { ...observables, count, bytes } }
}

/** `decoders` must hold each one that is to be judged. Others that fail in other ways tighten the bound. */
export function screen(
  problem: DecodingProblem,
  shots: EventShots,
  decoders: readonly string[],
  peerFailures: (hard: EventShots) => ReadonlySet<number>,
): Screening {
  const failuresOf = (spec: string): Set<number> =>
    failedShots(buildDecoder(parseDecoder(spec), problem).predict(shots.events), shots)
  const ours = new Map(decoders.map((spec) => [spec, failuresOf(spec)]))
  const hard = [...new Set([...ours.values()].flatMap((failed) => [...failed]))]
  const theirs = new Set([...peerFailures(pickShots(shots, hard))].map((place) => hard[place]))
  return { ours, theirs, hardCount: hard.length }
}

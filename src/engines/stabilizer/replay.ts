// Recording which of a model's mechanisms happened, and playing that back.

import type { GeneratorState } from '../../core/random.js'
import { type BitRows, flipBit, rowsToEvents, zeroRows } from '../../core/shots.js'
import type { SparseColumns } from '../../core/sparse-columns.js'
import type { Mechanisms } from '../../error-model/mechanisms.js'
import type { DetectorShots } from '../sampler.js'
import { faultSampler } from './faults.js'

/** Samples one bit for each mechanism: whether it happened. The result is valid until the next call. */
export function errorSampler({ probabilities }: Mechanisms): (state: GeneratorState, shots: number) => BitRows {
  const columnCount = probabilities.length
  const offsets = new Uint32Array(columnCount + 1).map((_, i) => i)
  const sampler = faultSampler({
    probabilities,
    detectors: { rowCount: columnCount, columnCount, offsets, rows: offsets.subarray(0, columnCount) },
    observables: { rowCount: 0, columnCount, offsets: new Uint32Array(columnCount + 1), rows: new Uint32Array() },
  })
  return (state, shots) => sampler.sample(state, shots).detectors
}

/** What the errors of each shot flip. */
export function replayErrors(mechanisms: Mechanisms, errors: BitRows): DetectorShots {
  const { offsets, events } = rowsToEvents(errors)
  const flipsOf = (symptoms: SparseColumns): BitRows => {
    const flips = zeroRows(errors.count, symptoms.rowCount)
    for (let shot = 0; shot < errors.count; shot++) {
      for (let e = offsets[shot]; e < offsets[shot + 1]; e++) {
        const mechanism = events[e]
        for (let i = symptoms.offsets[mechanism]; i < symptoms.offsets[mechanism + 1]; i++) {
          flipBit(flips, shot, symptoms.rows[i])
        }
      }
    }
    return flips
  }
  return { detectors: flipsOf(mechanisms.detectors), observables: flipsOf(mechanisms.observables) }
}

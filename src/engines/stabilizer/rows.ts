import { type BitRows, rowsToEvents } from '../../core/shots.js'
import type { DetectorSampler, EngineName } from '../sampler.js'

/** XORs one packed shot into a row. */
export function xorShot({ bytes }: BitRows, shot: number, bits: Uint8Array): void {
  for (let i = 0, start = shot * bits.length; i < bits.length; i++) bytes[start + i] ^= bits[i]
}

/** A sampler whose event lists are read off its rows. */
export const withEventLists = (engine: EngineName, sample: DetectorSampler['sample']): DetectorSampler => ({
  engine,
  sample,
  sampleEvents(state, shots) {
    const { detectors, observables } = sample(state, shots)
    return { events: rowsToEvents(detectors), observables }
  },
})

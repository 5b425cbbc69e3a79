// A circuit as an experiment: sample, post-select, decode, count.
import { firstNonClifford } from '../compile/clifford.js'
import type { Program } from '../compile/program.js'
import { type EngineChoice, route } from '../compile/route.js'
import { fail } from '../core/errors.js'
import { type GeneratorState, generatorState } from '../core/random.js'
import { zeroRows } from '../core/shots.js'
import type { BatchDecoder, Decoder } from '../decoders/decoder.js'
import { buildDecoder, parseDecoder } from '../decoders/registry.js'
import { detectorSampler } from '../engines/select.js'
import type { ErrorModel } from '../error-model/error-model.js'
import { type CircuitModel, modelAndDecoder, requireMatchingModel } from './circuit-model.js'
import { judge, observableMask, postselect } from './circuit-tally.js'
import type { ErrorModelSource, Trials } from './trials.js'

export interface CircuitTrialOptions {
  /** By default, the one that suits the error model. */
  readonly decoder?: Decoder
  /** What the decoder is told, in place of the circuit's own error model. Shots still come from the circuit. */
  readonly errorModel?: ErrorModel
  readonly engine?: EngineChoice
  /** A shot in which one of these detectors fires is discarded. */
  readonly postselectedDetectors?: readonly number[]
  /** A shot in which one of these observables is predicted wrongly is discarded. */
  readonly postselectedObservables?: readonly number[]
  /** Adds the counts `detection_events` and `detectors_checked`. */
  readonly countDetectionEvents?: boolean
  /** Adds counts such as `obs_mistake_mask=E_E`. */
  readonly countObservableErrorCombos?: boolean
}

export interface CircuitTrials extends Trials {
  readonly decoder: Decoder
  readonly errorModel: ErrorModelSource
}

/** Shots times detectors in a batch. At usual noise its events then stay in cache between sampler and decoder. */
const BATCH_DETECTORS = 2 ** 21
const SMALLEST_BATCH = 512
const LARGEST_BATCH = 2 ** 15

/** Refuses what would fail, or would count nothing, without setting anything up. */
export function validateCircuitTrials(program: Program, options: CircuitTrialOptions): void {
  route(program, options)
  if (program.observableCount === 0 && !options.countDetectionEvents && !options.postselectedDetectors?.length) {
    fail('InvalidInput', 'the circuit has no OBSERVABLE_INCLUDE, so no shot could count as an error')
  }
  if (options.errorModel !== undefined) requireMatchingModel(program, options.errorModel)
  for (const [noun, indices, count] of [
    ['detector', options.postselectedDetectors, program.detectorCount],
    ['observable', options.postselectedObservables, program.observableCount],
  ] as const) {
    const stray = indices?.find((index) => index >= count)
    if (stray !== undefined) fail('InvalidInput', `cannot post-select ${noun} ${stray}: the circuit has ${count}`)
  }
}

interface Decoding {
  readonly decoder: Decoder
  readonly batch: Pick<BatchDecoder, 'predict' | 'relevantDetectors'>
  readonly model?: CircuitModel
}

/**
 * The twirl of a circuit such as magic-state cultivation has random detectors, and so no error model. None is needed
 * when every detector is post-selected, or the decoder reads no detector: the prediction is then that nothing flipped.
 */
function needsNoModel(program: Program, { decoder, errorModel, postselectedDetectors }: CircuitTrialOptions): boolean {
  if (errorModel !== undefined || firstNonClifford(program) === undefined) return false
  return decoder?.family.name === 'vacuous' || new Set(postselectedDetectors).size === program.detectorCount
}

function decodingFor(program: Program, options: CircuitTrialOptions): Decoding {
  if (needsNoModel(program, options)) {
    return {
      decoder: options.decoder ?? parseDecoder('vacuous'),
      batch: { predict: ({ count }) => ({ observables: zeroRows(count, program.observableCount) }) },
    }
  }
  const { model, decoder } = modelAndDecoder(program, options.decoder, options.errorModel)
  return { decoder, model, batch: buildDecoder(decoder, model.mechanisms) }
}

/** The decoder that `circuitTrials` would choose. */
export const defaultCircuitDecoder = (program: Program, options: CircuitTrialOptions = {}): Decoder =>
  needsNoModel(program, options)
    ? parseDecoder('vacuous')
    : modelAndDecoder(program, undefined, options.errorModel).decoder

export function circuitTrials(program: Program, options: CircuitTrialOptions = {}): CircuitTrials {
  validateCircuitTrials(program, options)
  const { postselectedDetectors = [], postselectedObservables = [], countDetectionEvents } = options
  const { decoder, model, batch } = decodingFor(program, options)
  const rejects = new Uint8Array(program.detectorCount)
  for (const detector of postselectedDetectors) rejects[detector] = 1
  const sampler = detectorSampler(program, {
    engine: options.engine,
    mechanisms: model?.isExact ? model.mechanisms : undefined,
    relevantDetectors: countDetectionEvents ? undefined : batch.relevantDetectors?.map((bit, i) => bit | rejects[i]),
  })
  const postselected = observableMask(program.observableCount, postselectedObservables)
  const fitting = 2 ** Math.floor(Math.log2(BATCH_DETECTORS / program.detectorCount))
  const batchSize = Math.max(SMALLEST_BATCH, Math.min(fitting, LARGEST_BATCH))

  const run: Trials['run'] = (state: GeneratorState, shots) => {
    const counts = new Map<string, number>()
    const combos = options.countObservableErrorCombos ? counts : undefined
    let [errors, discards, events] = [0, 0, 0]
    for (let done = 0; done < shots; done += batchSize) {
      const size = Math.min(batchSize, shots - done)
      const sampled = sampler.sampleEvents(done === 0 ? state : generatorState(state.join(), done), size)
      events += sampled.events.offsets[size] - sampled.events.offsets[0]
      const kept = postselectedDetectors.length > 0 ? postselect(sampled, rejects) : sampled
      discards += size - kept.events.count
      if (kept.events.count === 0) continue
      const verdict = judge(kept.observables, batch.predict(kept.events), { postselected, combos })
      errors += verdict.errors
      discards += verdict.discards
    }
    if (countDetectionEvents) counts.set('detection_events', events).set('detectors_checked', shots * rejects.length)
    return { shots, errors, discards, counts: Object.fromEntries(counts) }
  }
  return { engine: sampler.engine, errorModel: model?.source ?? 'none', decoder, run }
}

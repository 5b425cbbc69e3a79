// The decoder of circuit trials, which may work in windows or be asked for gaps.
import type { Program } from '../compile/program.js'
import { mergeCaveats } from '../core/caveats.js'
import type { Decoder } from '../decoders/decoder.js'
import { cappedGapCaveats, givesGaps, requireGaps, withGaps } from '../decoders/soft/gaps.js'
import { type WindowOptions, windowSizeOf } from '../decoders/window/size.js'
import {
  type CircuitDecoding,
  circuitDecoding,
  type DecodingOptions,
  defaultCircuitDecoder,
} from './circuit-decoding.js'
import { modelAndDecoder } from './circuit-model.js'
import { type WindowedDecoding, windowedDecoding } from './windowed-decoding.js'

/** How a circuit's shots are decoded, and what is done with their gaps. */
export interface TrialDecodingOptions extends DecodingOptions, WindowOptions {
  /** A shot is discarded if its gap, the least over the observables that are not post-selected, is below this many nats. */
  readonly minGap?: number
  /** Adds a histogram of the kept shots by gap, as counts such as `gap_shots=2.5` and `gap_errors=2.5`. */
  readonly countGaps?: boolean
}

export const wantsGaps = ({ minGap, countGaps }: TrialDecodingOptions): boolean => Boolean(minGap || countGaps)

/** The decoder that `trialDecoding` would choose. */
export function defaultTrialDecoder(program: Program, options: TrialDecodingOptions): Decoder {
  const size = windowSizeOf(options, wantsGaps(options))
  if (size !== undefined) return windowedDecoding(program, options, size).decoder
  const usual = defaultCircuitDecoder(program, options)
  if (!wantsGaps(options) || givesGaps(usual)) return usual
  return withGaps(usual, modelAndDecoder(program, undefined, options.errorModel).model.mechanisms)
}

export function trialDecoding(program: Program, options: TrialDecodingOptions): CircuitDecoding | WindowedDecoding {
  const size = windowSizeOf(options, wantsGaps(options))
  if (size !== undefined) return windowedDecoding(program, options, size)
  if (!wantsGaps(options)) return circuitDecoding(program, options)
  const decoder = options.decoder ?? defaultTrialDecoder(program, options)
  // A shot in which nothing fires has a gap too, so a model is needed even if no other shot is kept.
  const decoding = circuitDecoding(program, { ...options, decoder, postselectedDetectors: undefined })
  const ofGaps = requireGaps(decoder, decoding.batch, options.minGap)
  return {
    ...decoding,
    caveats: mergeCaveats(decoding.caveats, ofGaps, options.countGaps ? cappedGapCaveats(decoder) : []),
  }
}

import type { Program } from '../compile/program.js'
import { checked, optional, options, seed as seedCodec, wholeNumber } from '../core/codecs.js'
import { attempt, fail, type Result } from '../core/errors.js'
import { binomialInterval, type Interval } from '../core/intervals.js'
import { drawSeed, type Seed } from '../core/random.js'
import { decoderSpec } from '../decoders/registry.js'
import { type CircuitTrialOptions, circuitTrials } from '../experiments/circuit-trials.js'
import { addTallies, type ErrorModelSource, emptyTally, type Tally } from '../experiments/trials.js'
import { runBlocks } from './blocks.js'
import { circuitOptionCodecs, outlineProgram } from './circuit-kind.js'
import { decoderValue, errorModelValue } from './option-codecs.js'
import { streamName } from './streams.js'
import { samplingOf, streamAddress } from './task.js'

export interface EstimateOptions extends CircuitTrialOptions {
  readonly maxShots?: number
  /** Sampling stops at the end of the block that reaches this many errors. At least one limit is needed. */
  readonly maxErrors?: number
  /** By default a fresh one, which the estimate reports. */
  readonly seed?: Seed
}

/** `rate` is errors per shot that was kept; `low` and `high` bound its 95% Clopper–Pearson interval. */
export interface Estimate extends Tally, Interval {
  readonly seed: Seed
  readonly decoder: string
  readonly engine: string
  readonly errorModel: ErrorModelSource
}

const EstimateOptionsCodec = options({
  decoder: optional(decoderValue),
  errorModel: optional(errorModelValue),
  maxShots: optional(wholeNumber()),
  maxErrors: optional(wholeNumber()),
  seed: optional(seedCodec),
  ...circuitOptionCodecs,
})

/** A program's logical error rate, on this thread. With a seed, the counts are those of `collect` and `memory`. */
export const estimate =
  (given: EstimateOptions) =>
  (program: Program): Result<Estimate> =>
    attempt(() => {
      const { maxShots, maxErrors, seed = drawSeed(), ...settings } = checked(EstimateOptionsCodec, given, 'estimate')
      if (maxShots === undefined && maxErrors === undefined) {
        fail('InvalidInput', 'estimate: say when to stop, with maxShots or maxErrors')
      }
      if (!Array.isArray(program?.steps)) fail('InvalidInput', 'expected a program; compile the circuit first')
      const trials = circuitTrials(program, settings)
      const sampling = samplingOf(outlineProgram(program, settings), trials.decoder)
      const stream = streamAddress(sampling, streamName({ seed }))
      const job = { stream, plan: sampling.plan, from: 0, to: maxShots ?? Number.MAX_SAFE_INTEGER }
      let tally = emptyTally
      for (const block of runBlocks(trials, { ...job, enoughErrors: maxErrors, errorCountKey: undefined })) {
        tally = addTallies(tally, block)
      }
      const { engine, errorModel, decoder } = trials
      const interval = binomialInterval(tally.errors, tally.shots - tally.discards)
      return { ...tally, ...interval, seed, decoder: decoderSpec(decoder), engine, errorModel }
    })

import * as t from 'io-ts'
import type { Code } from '../../codes/code.js'
import type { Program } from '../../compile/program.js'
import {
  checked,
  numberWhere,
  oneOf,
  optional,
  options,
  positive,
  seed as seedCodec,
  withDefault,
} from '../../core/codecs.js'
import { attempt, fail, type Result } from '../../core/errors.js'
import type { Interval } from '../../core/intervals.js'
import { drawSeed, type Seed } from '../../core/random.js'
import type { BatchDecoder, Decoder } from '../../decoders/decoder.js'
import { decoderSpec } from '../../decoders/registry.js'
import { type PauliModelOptions, pauliModel } from '../../noise/pauli-model.js'
import { capacityPredictor, capacityProblem, defaultCapacityDecoder } from '../capacity-trials.js'
import { circuitDecoding } from '../circuit-decoding.js'
import { validateCircuitTrials } from '../circuit-trials.js'
import { decoderValue } from '../option-codecs.js'
import { Errors } from './errors.js'
import { RARE_METHODS, type RareMethod, rareCurve } from './estimate.js'
import { circuitFaults, codeFaults, type FaultSpace } from './fault-space.js'

export interface Options {
  /** By default, one that fits. */
  readonly decoder?: Decoder
  /** `auto` samples strata, and goes on to splitting if an interval spans more than a factor of two. */
  readonly method?: RareMethod
  /** Multiplies the work. Intervals narrow with its square root. 1 by default. */
  readonly effort?: number
  readonly seed?: Seed
}

export interface CircuitOptions extends Options {
  /** Further points for the curve, as multiples of the circuit's noise. */
  readonly scales?: readonly number[]
}

export interface CodeOptions extends Options {
  /** The decoder takes its weights from this model. */
  readonly noise: PauliModelOptions
  /** Further points for the curve, as values of p. */
  readonly rates?: readonly number[]
}

/** The rate per shot under the noise as given, with its 95% interval. */
export interface Estimate extends Interval {
  /** That point and then the further ones. `strength` is the scale, or p. */
  readonly curve: readonly (Interval & { readonly strength: number })[]
  readonly method: Exclude<RareMethod, 'auto'>
  readonly decoder: string
  /** How many errors were decoded. */
  readonly decoded: number
  readonly seed: Seed
}

const shared = {
  decoder: optional(decoderValue),
  method: withDefault(oneOf(...RARE_METHODS), 'auto'),
  effort: withDefault(
    numberWhere('a number from 0.001 to 1000', (x) => x >= 0.001 && x <= 1000),
    1,
  ),
  seed: optional(seedCodec),
}
const openProbability = numberWhere('a probability between 0 and 1', (p) => p > 0 && p < 1)
const CircuitOptionsCodec = options({ ...shared, scales: withDefault(t.readonlyArray(positive), []) })
const CodeOptionsCodec = options({
  ...shared,
  noise: t.type({ p: openProbability }, 'a Pauli error model'),
  rates: withDefault(t.readonlyArray(openProbability), []),
})

interface Subject {
  readonly space: FaultSpace
  readonly decoder: Decoder
  readonly batch: Pick<BatchDecoder, 'predict'>
}

function estimate(
  { space, decoder, batch }: Subject,
  strengths: readonly number[],
  settings: { method: RareMethod; effort: number; seed?: Seed },
): Estimate {
  const seed = settings.seed ?? drawSeed()
  const errors = new Errors(space, batch)
  const { points, method } = rareCurve(errors, strengths, { ...settings, seed })
  const curve = points.map((point, i) => ({ strength: strengths[i], ...point }))
  return { ...points[0], curve, method, decoder: decoderSpec(decoder), decoded: errors.decoded, seed }
}

/** The logical error rate of a stabilizer circuit whose noise is made of independent faults. */
export const circuit =
  (given: CircuitOptions = {}) =>
  (program: Program): Result<Estimate> =>
    attempt(() => {
      const settings = checked(CircuitOptionsCodec, given, 'rare')
      validateCircuitTrials(program, {})
      const { decoder, batch, model } = circuitDecoding(program, { decoder: given.decoder })
      if (!model?.isExact) {
        fail(
          'Unsupported',
          'rare events need a stabilizer circuit whose noise is made of independent faults, and this one has no exact error model',
        )
      }
      return estimate(
        { space: circuitFaults(model.mechanisms, batch.relevantDetectors), decoder, batch },
        [1, ...settings.scales],
        settings,
      )
    })

/** The logical error rate of a code under Pauli noise on its qubits. */
export const code =
  (given: CodeOptions) =>
  (subject: Code): Result<Estimate> =>
    attempt(() => {
      const settings = checked(CodeOptionsCodec, given, 'rare')
      const model = pauliModel(given.noise)
      const decoder = given.decoder ?? defaultCapacityDecoder(subject, model)
      const problem = capacityProblem(subject, model)
      return estimate(
        { space: codeFaults(problem), decoder, batch: { predict: capacityPredictor(problem, decoder) } },
        [model.p, ...settings.rates],
        settings,
      )
    })

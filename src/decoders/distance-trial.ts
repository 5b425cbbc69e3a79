// Lets any decoder look for light logical operators, by the method of arXiv:2308.07915.
import * as E from 'fp-ts/lib/Either.js'
import { decoderTrial, type Trial } from '../codes/distance/bounds.js'
import { attempt, unwrap } from '../core/errors.js'
import { fromColumns } from '../core/sparse-columns.js'
import type { Decoder } from './decoder.js'
import { buildDecoder } from './registry.js'

/** Equal and small, so that the likeliest error is the lightest. */
const PRIOR = 0.01

export const trialWithDecoder = (decoder: Decoder): Trial =>
  decoderTrial((detectors, fired) => {
    const { columnCount } = detectors
    const observables = fromColumns(0, new Array<number[]>(columnCount).fill([]))
    const built = buildDecoder(decoder, {
      detectors,
      observables,
      probabilities: new Float64Array(columnCount).fill(PRIOR),
    })
    const faults = attempt(() => built.correct(fired).faults)
    // A decoder that gives up loses one trial.
    return E.isLeft(faults) && faults.left._tag === 'DecodingFailure' ? undefined : unwrap(faults)
  })

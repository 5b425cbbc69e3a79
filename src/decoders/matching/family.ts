import * as t from 'io-ts'
import { options, withDefault } from '../../core/codecs.js'
import type { DecoderFamily } from '../decoder.js'
import { graphObjection } from './graph.js'
import { GraphDecoder } from './graph-decoder.js'

export interface MatchingParameters {
  /** Whether easy events are settled before blossom runs. The result is an optimum either way. */
  readonly fastPath: boolean
}

const codec = options({ fastPath: withDefault(t.boolean, true) })

/** Exact minimum-weight matching, by sparse blossom. */
export const matchingFamily: DecoderFamily<MatchingParameters> = {
  name: 'matching',
  aliases: ['pymatching'],
  label: 'Minimum-weight matching',
  codec,
  needsDecomposition: true,
  objection: graphObjection,
  build: (problem) =>
    new GraphDecoder(problem, ({ instance, components }) => {
      instance.exports.useMatching()
      return components.hasObservable
    }),
}

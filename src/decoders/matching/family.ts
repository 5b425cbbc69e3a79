import * as t from 'io-ts'
import { options, withDefault } from '../../core/codecs.js'
import type { DecoderFamily } from '../decoder.js'
import type { DecodingProblem } from '../problem.js'
import { graphObjection } from './graph.js'
import { GraphDecoder, type LoadedGraph } from './graph-decoder.js'
import { implicationsOf } from './implications.js'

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
  build: (problem, { fastPath }) =>
    new GraphDecoder(problem, ({ instance, graph, components }) => {
      instance.exports.useMatching(graph.edgeCount, Number(fastPath))
      return components.hasObservable
    }),
}

/** Returns 1 at the root of each component that holds an observable, or lightens an edge of one that does. */
function loadImplications(problem: DecodingProblem, { instance, graph, weights, components }: LoadedGraph): Uint8Array {
  const { roots, hasObservable } = components
  if (problem.decomposition === undefined) return hasObservable
  const rootOf = (edge: number): number => roots[graph.ends[2 * edge]]
  const isObserved = (edge: number): boolean => hasObservable[rootOf(edge)] === 1
  const implied = implicationsOf(problem, problem.decomposition, graph, weights, isObserved)
  instance.exports.loadImplications(
    instance.upload(implied.runs),
    implied.edges.length,
    instance.upload(implied.edges),
    instance.upload(implied.weights),
  )
  const matters = hasObservable.slice()
  for (let edge = 0; edge < graph.edgeCount; edge++) {
    if (implied.runs[2 * edge + 1] > implied.runs[2 * edge]) matters[rootOf(edge)] = 1
  }
  return matters
}

/** Matches twice: the edges of the first correction lighten those that share a fault with them. */
export const correlatedMatchingFamily: DecoderFamily<MatchingParameters> = {
  name: 'correlated-matching',
  aliases: ['pymatching-correlated'],
  label: 'Correlated matching',
  codec,
  needsDecomposition: true,
  objection: graphObjection,
  build: (problem, { fastPath }) =>
    new GraphDecoder(problem, (loaded) => {
      loaded.instance.exports.useMatching(loaded.graph.edgeCount, Number(fastPath))
      return loadImplications(problem, loaded)
    }),
}

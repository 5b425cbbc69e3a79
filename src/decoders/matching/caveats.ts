// What a graph leaves out of its problem.
import { type Caveat, caveat } from '../../core/caveats.js'
import { type MatchingGraph, NONE } from './graph.js'
import { isHeralded } from './lone-detectors.js'
import type { GraphProblem } from './rejoin.js'

const SPLIT =
  'errors that flip three or more detectors of one graph were split into edges, so this decoder may fail on fewer ' +
  'faults than the distance allows'
const SPLIT_HYPEREDGE = caveat(
  'split-hyperedge',
  `${SPLIT}; correlated-matching, or a decoder that takes them whole, such as bposd, can do much better`,
)
const CORRELATED_HYPEREDGE = caveat('split-hyperedge', `${SPLIT}, though it weighs an error's edges together`)
const PARALLEL_EDGES = caveat(
  'parallel-edges',
  'some errors flip the same detectors but different observables, so a single fault can defeat any decoder; the ' +
    'likelier is taken, where PyMatching takes the first',
)
const UNUSED_HERALDS = caveat(
  'unused-information',
  'some detectors look like heralds, but are not declared so, and this decoder learns nothing from them; tag them, as ' +
    'in DETECTOR[herald], and it can fail many times less often',
)

/** Faults with more than two detectors in one component. A Y error on a surface code has two in each. */
export function hyperedgesOf({ problem, components: { roots } }: GraphProblem): number[] {
  if (problem.decomposition === undefined) return []
  const { columnCount, offsets, rows } = problem.detectors
  const counts = new Uint32Array(roots.length)
  const found: number[] = []
  for (let fault = 0; fault < columnCount; fault++) {
    if (offsets[fault + 1] - offsets[fault] <= 2) continue
    let most = 0
    for (let i = offsets[fault]; i < offsets[fault + 1]; i++) most = Math.max(most, ++counts[roots[rows[i]]])
    for (let i = offsets[fault]; i < offsets[fault + 1]; i++) counts[roots[rows[i]]] = 0
    if (most > 2 && problem.probabilities[fault] > 0) found.push(fault)
  }
  return found
}

/** Edges with the same ends differ in their observables, so one of them flips some. */
function hasParallelEdges({ detectorCount, edgeCount, ends, symptoms }: MatchingGraph): boolean {
  const { offsets } = symptoms.observables
  const keyOf = (edge: number): number => ends[2 * edge] * (detectorCount + 1) + ends[2 * edge + 1] + 1
  const flipping = new Map<number, number>()
  const startsOne = new Uint8Array(detectorCount)
  for (let edge = 0; edge < edgeCount; edge++) {
    if (ends[2 * edge] === NONE || offsets[edge + 1] === offsets[edge]) continue
    flipping.set(keyOf(edge), edge)
    startsOne[ends[2 * edge]] = 1
  }
  for (let edge = 0; edge < edgeCount; edge++) {
    if (ends[2 * edge] === NONE || startsOne[ends[2 * edge]] === 0) continue
    if ((flipping.get(keyOf(edge)) ?? edge) !== edge) return true
  }
  return false
}

export function graphCaveats(given: GraphProblem, usesCorrelations: boolean): Caveat[] {
  return [
    ...(hyperedgesOf(given).length > 0 ? [usesCorrelations ? CORRELATED_HYPEREDGE : SPLIT_HYPEREDGE] : []),
    ...(hasParallelEdges(given.graph) ? [PARALLEL_EDGES] : []),
    ...(!usesCorrelations && isHeralded(given.problem, given.heralds) ? [UNUSED_HERALDS] : []),
  ]
}

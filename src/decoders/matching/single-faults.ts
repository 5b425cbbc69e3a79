// A decomposition can make a graph of a problem that is none, such as the Steane code's. Matching then runs, and fails
// at first order in the noise.
import { attempt } from '../../core/errors.js'
import { bitAt } from '../../core/shots.js'
import { columnOf, pickColumns } from '../../core/sparse-columns.js'
import type { DecodingProblem } from '../problem.js'
import { componentsOf } from './components.js'
import { matchingFamily } from './family.js'
import { matchingGraph } from './graph.js'
import { edgeWeights } from './weights.js'

/** Faults with more than two detectors in one component. A Y error on a surface code has two in each. */
function hyperedgesOf(problem: DecodingProblem): number[] {
  const graph = matchingGraph(problem)
  const { roots } = componentsOf(graph, edgeWeights(graph))
  const { columnCount, offsets, rows } = problem.detectors
  const counts = new Uint32Array(roots.length)
  const found: number[] = []
  for (let fault = 0; fault < columnCount; fault++) {
    let most = 0
    for (let i = offsets[fault]; i < offsets[fault + 1]; i++) most = Math.max(most, ++counts[roots[rows[i]]])
    for (let i = offsets[fault]; i < offsets[fault + 1]; i++) counts[roots[rows[i]]] = 0
    if (most > 2 && problem.probabilities[fault] > 0) found.push(fault)
  }
  return found
}

/** Whether matching corrects none of the faults with some hyperedge's syndrome. The problem must be a graph. */
export function matchingMissesFault(problem: DecodingProblem): boolean {
  const faults = problem.decomposition === undefined ? [] : hyperedgesOf(problem)
  if (faults.length === 0) return false
  const { offsets, rows } = pickColumns(problem.detectors, faults)
  const decoder = matchingFamily.build(problem, { fastPath: true })
  const predicted = attempt(() => decoder.predict({ count: faults.length, offsets, events: rows }))
  // Beside a fault of probability 1, a lone one can be unmatchable.
  if (predicted._tag === 'Left') return false
  const { observables } = predicted.right
  const flips = Array.from({ length: observables.width }, (_, observable) => observable)
  const isCorrected = (fault: number, shot: number): boolean =>
    flips.filter((observable) => bitAt(observables, shot, observable)).join() ===
    columnOf(problem.observables, fault).join()
  const syndromeOf = (fault: number): string => columnOf(problem.detectors, fault).join()
  const corrected = new Set(faults.filter(isCorrected).map(syndromeOf))
  return faults.some((fault) => !corrected.has(syndromeOf(fault)))
}

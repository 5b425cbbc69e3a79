// Belief propagation on one graph, with an optional finisher for the shots on which it does not converge.
import type { EventLists } from '../../core/shots.js'
import type { Finisher } from './finishers.js'
import type { TannerGraph } from './pieces.js'
import { Propagator, type Rules } from './propagator.js'
import type { Report } from './solver.js'

export interface Propagation extends Rules {
  readonly maxIter: number
  readonly finisherFor?: (propagator: Propagator) => Finisher
  /** Runs the finisher on converged shots too, and keeps its answer where that weighs less. */
  readonly alwaysFinish?: boolean
}

/** For each shot, the columns that take their prior from `priors` instead. */
export interface OtherPriors {
  readonly columns: EventLists
  readonly priors: Float32Array
}

export function weightOf(columns: Uint32Array, priors: Float32Array): number {
  let weight = 0
  for (let i = 0; i < columns.length; i++) weight += priors[columns[i]]
  return weight
}

export function propagation(
  { checks, priors }: TannerGraph,
  settings: Propagation,
): (shots: EventLists, report: Report, other?: OtherPriors) => void {
  const propagator = new Propagator(checks, priors, settings)
  const finisher = settings.finisherFor?.(propagator)
  const { kernel, events } = propagator

  function lighterSolution(lane: number, shots: EventLists, shot: number): Uint32Array {
    const converged = weightOf(propagator.decided(lane), priors)
    const finished = finisher?.(lane, shots, shot)
    return finished !== undefined && weightOf(finished, priors) < converged ? finished : propagator.decided(lane)
  }

  return (shots, report, other) => {
    function start(lane: number, shot: number): void {
      kernel.startLane(lane, events, propagator.putEvents(shots, shot), settings.maxIter, 0)
      if (other === undefined) return
      const { offsets, events: columns } = other.columns
      for (let i = offsets[shot]; i < offsets[shot + 1]; i++)
        kernel.setLanePrior(lane, columns[i], other.priors[columns[i]])
    }
    function finish(lane: number, shot: number, converged: boolean): boolean {
      const solution = converged
        ? settings.alwaysFinish
          ? lighterSolution(lane, shots, shot)
          : propagator.decided(lane)
        : finisher?.(lane, shots, shot)
      report(shot, solution ?? propagator.decided(lane), solution !== undefined)
      return true
    }
    propagator.run(
      shots,
      { start, finish },
      propagator.restsAtZero && (other?.priors.every((prior) => prior >= 0) ?? true),
    )
  }
}

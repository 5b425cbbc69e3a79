// What solves a shot that belief propagation has left unexplained, from the beliefs that it reached.
import type { EventLists } from '../../core/shots.js'
import { SUMMARY_BYTES } from '../../kernels/belief/constants.js'
import type { Propagator } from './propagator.js'

/** Elimination keeps a square bit matrix over the detectors: 512 MiB at this limit, of which it touches what it uses. */
export const MAX_ELIMINATED_DETECTORS = 2 ** 16
const SITE_BYTES = 64

export type SearchMethod = 'combination-sweep' | 'exhaustive'

/** Returns a solution's columns, or undefined when no columns explain the shot. */
export type Finisher = (lane: number, shots: EventLists, shot: number) => Uint32Array | undefined

/** The same. It tries only the `likeliest` columns if those explain the shot, and by default all. */
type OrderedFinisher = (lane: number, shots: EventLists, shot: number, likeliest?: number) => Uint32Array | undefined

function prepareSearch({ instance, kernel, checks }: Propagator, method: SearchMethod, order: number): void {
  kernel.setEliminator(instance.allocate(kernel.eliminatorBytes()))
  kernel.setSearch(
    Number(method === 'exhaustive'),
    order,
    instance.allocate(16 * checks.columnCount),
    instance.allocate(4 * checks.columnCount),
    instance.allocate(8 * checks.rowCount),
  )
}

export function orderedStatistics(propagator: Propagator, method: SearchMethod, order: number): OrderedFinisher {
  const { instance, kernel, checks, events, faults } = propagator
  prepareSearch(propagator, method, order)
  kernel.setBoundRoom(instance.allocate((SUMMARY_BYTES + 4) * checks.rowCount))
  return (lane, shots, shot, likeliest = checks.columnCount) => {
    const count = kernel.orderedStatistics(lane, events, propagator.putSortedEvents(shots, shot), likeliest, faults)
    return count < 0 ? undefined : propagator.listed(count)
  }
}

export function clusterGrowth(
  propagator: Propagator,
  columnsPerStep: number,
  method: SearchMethod,
  order: number,
): Finisher {
  const { instance, kernel, checks, events, faults } = propagator
  prepareSearch(propagator, method, order)
  kernel.setClusterRoom(
    instance.allocate(SITE_BYTES * checks.rowCount),
    instance.allocate(8 * (checks.rows.length + 1)),
    instance.allocate(checks.columnCount),
    instance.allocate(4 * checks.columnCount),
    instance.allocate(4 * checks.rowCount),
    instance.allocate(4 * checks.columnCount),
  )
  const step = Math.min(columnsPerStep, checks.columnCount)
  return (lane, shots, shot) => {
    const count = kernel.growClusters(lane, events, propagator.putSortedEvents(shots, shot), step, faults)
    return count < 0 ? undefined : propagator.listed(count)
  }
}

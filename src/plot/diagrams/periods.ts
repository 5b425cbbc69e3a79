// Finds how a lattice wraps round, from its coordinates alone. The periods decide only where a copy of a qubit is drawn.
import type { Point } from './svg.js'

/** A regular lattice has few distinct offsets from a check to its qubits. */
const MOST_OFFSETS = 64

export const plus = (a: Point, b: Point, times = 1): Point => ({ x: a.x + times * b.x, y: a.y + times * b.y })
export const keyOf = ({ x, y }: Point): string => `${x} ${y}`
const lengthOf = ({ x, y }: Point): number => Math.hypot(x, y)

const distinct = (points: readonly Point[]): Point[] => [
  ...new Map(points.map((point) => [keyOf(point), point])).values(),
]

/** The moves to a cell of the lattice and to those around it. The first is no move. */
const wrapsOf = (periods: readonly Point[]): Point[] =>
  periods.reduce(
    (found, period) => found.flatMap((wrap) => [0, -1, 1].map((times) => plus(wrap, period, times))),
    [{ x: 0, y: 0 }],
  )

/** The whole periods to add to an offset to make it shortest. */
export const wrapOf = (offset: Point, periods: readonly Point[]): Point =>
  wrapsOf(periods).reduce((best, wrap) => (lengthOf(plus(offset, wrap)) < lengthOf(plus(offset, best)) ? wrap : best))

/**
 * Periods are differences of offsets that move no site, of a qubit or a check, onto another. Up to two are taken, to
 * leave the fewest distinct offsets, since every check of a kind then has the same shape. An open lattice has none.
 */
export function periodsOf(sites: readonly Point[], allOffsets: readonly Point[]): readonly Point[] {
  const offsets = distinct(allOffsets)
  if (offsets.length > MOST_OFFSETS) return []
  const taken = new Set(sites.map(keyOf))
  const isClear = (move: Point): boolean => !sites.some((site) => taken.has(keyOf(plus(site, move))))
  const candidates = distinct(offsets.flatMap((a, i) => offsets.slice(i + 1).map((b) => plus(a, b, -1)))).filter(
    isClear,
  )
  let best = { periods: [] as Point[], count: offsets.length }
  for (let round = 0; round < 2; round++) {
    const chosen = best.periods
    for (const period of candidates.sort((a, b) => lengthOf(a) - lengthOf(b))) {
      const periods = [...chosen, period]
      const count = distinct(offsets.map((offset) => plus(offset, wrapOf(offset, periods)))).length
      if (count < best.count && wrapsOf(periods).slice(1).every(isClear)) best = { periods, count }
    }
  }
  return best.periods
}

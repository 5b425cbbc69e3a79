// Two corrections of one shot differ by groups of columns, each of which flips no detector as a whole. Groups that
// share no detector are independent, so each can be taken from the correction that has the lighter side of it.
import { DisjointSets } from '../../core/disjoint-sets.js'
import type { SparseColumns } from '../../core/sparse-columns.js'

/** Makes a correction that is no heavier than either of two. Ties go to `held`, which is returned if nothing is gained. */
export type Splice = (
  held: Uint32Array,
  offered: Uint32Array,
  weigh: (columns: ArrayLike<number>) => number,
) => Uint32Array

/** A gain smaller than this is rounding. */
const LEAST_GAIN = 1e-6

export function splicer({ offsets, rows, rowCount, columnCount }: SparseColumns): Splice {
  const isMarked = new Uint8Array(columnCount)
  const lastOnRow = new Int32Array(rowCount).fill(-1)

  function without(columns: ArrayLike<number>, others: ArrayLike<number>): number[] {
    const left: number[] = []
    for (let i = 0; i < others.length; i++) isMarked[others[i]] = 1
    for (let i = 0; i < columns.length; i++) if (isMarked[columns[i]] === 0) left.push(columns[i])
    for (let i = 0; i < others.length; i++) isMarked[others[i]] = 0
    return left
  }

  /** For each column, a number that it shares with just those to which detectors link it. */
  function groupsOf(columns: readonly number[]): number[] {
    const sets = new DisjointSets(columns.length)
    for (let place = 0; place < columns.length; place++) {
      const column = columns[place]
      for (let i = offsets[column]; i < offsets[column + 1]; i++) {
        if (lastOnRow[rows[i]] >= 0) sets.mergeInto(place, lastOnRow[rows[i]])
        lastOnRow[rows[i]] = place
      }
    }
    for (const column of columns) for (let i = offsets[column]; i < offsets[column + 1]; i++) lastOnRow[rows[i]] = -1
    return columns.map((_, place) => sets.rootOf(place))
  }

  return (held, offered, weigh) => {
    const [dropped, added] = [without(held, offered), without(offered, held)]
    if (dropped.length + added.length === 0) return held
    const groups = groupsOf(dropped.concat(added))
    let spliced = held
    for (const group of new Set(groups)) {
      const out = dropped.filter((_, place) => groups[place] === group)
      const into = added.filter((_, place) => groups[dropped.length + place] === group)
      if (weigh(into) < weigh(out) - LEAST_GAIN) spliced = new Uint32Array(without(spliced, out).concat(into))
    }
    return spliced
  }
}

// Decodes a CSS code's X errors first, then its Z errors given those: where there is an X, a Y is likelier.
import type { EventLists } from '../../core/shots.js'
import { columnOf, fromColumns, pickColumns } from '../../core/sparse-columns.js'
import type { QubitNoise } from '../../noise/pauli-noise.js'
import type { DecodingProblem } from '../problem.js'
import { dropEmptyRows, renameEvents, solveInPieces } from './pieces.js'
import { type Propagation, propagation } from './propagation.js'
import { type Solver, toggleAll } from './solver.js'

/** The log-likelihood ratio that stands for certainty. */
const CERTAIN = 1000

/** ln(against / for), finite even when either is zero. */
export function logRatio(against: number, inFavour: number): number {
  if (inFavour <= 0) return CERTAIN
  return against <= 0 ? -CERTAIN : Math.log(against) - Math.log(inFavour)
}

function toEventLists(sets: readonly Set<number>[]): EventLists {
  const { offsets, rows } = fromColumns(
    0,
    sets.map((set) => [...set]),
  )
  return { count: sets.length, offsets, events: rows }
}

export function channelUpdate(problem: DecodingProblem, { x, y, z }: QubitNoise, settings: Propagation): Solver {
  const n = x.length
  const xProblem = { ...problem, probabilities: problem.probabilities.slice().fill(0, n) }
  const solveX = solveInPieces(xProblem, (graph) => propagation(graph, settings))
  const qubits = Uint32Array.from(x.keys()).filter(
    (q) => y[q] + z[q] > 0 && columnOf(problem.detectors, n + q).length > 0,
  )
  const { checks, indices } = dropEmptyRows(
    pickColumns(
      problem.detectors,
      qubits.map((q) => n + q),
    ),
  )
  const priors = Float32Array.from(qubits, (q) => logRatio(1 - x[q] - y[q] - z[q], z[q]))
  const priorsGivenX = Float32Array.from(qubits, (q) => logRatio(x[q], y[q]))
  const solveZ = propagation({ checks, priors }, settings)
  const columnOfQubit = new Int32Array(n).fill(-1)
  qubits.forEach((qubit, column) => {
    columnOfQubit[qubit] = column
  })
  // The first stage gets every check that the second does not, and reports those that no fault can fire.
  const otherChecks = indices.map((index, row) => (index < 0 ? row : -1))
  return (shots, report) => {
    const flipped = Array.from({ length: shots.count }, () => new Set<number>())
    solveX(renameEvents(shots, otherChecks), (shot, faults, matchesSyndrome) => {
      toggleAll(flipped[shot], faults)
      report(shot, faults, matchesSyndrome)
    })
    solveZ(
      renameEvents(shots, indices),
      (shot, columns, matchesSyndrome) =>
        report(
          shot,
          columns.map((column) => n + qubits[column]),
          matchesSyndrome,
        ),
      { columns: renameEvents(toEventLists(flipped), columnOfQubit), priors: priorsGivenX },
    )
  }
}

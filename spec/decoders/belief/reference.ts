// The algorithms as their papers state them, in double precision and with no regard for speed.
import { columnOf, sumOfColumns } from '../../../src/core/sparse-columns.js'
import type { DecodingProblem } from '../../../src/decoders/problem.js'
import type { QubitNoise } from '../../../src/noise/pauli-noise.js'
import { eventsFor, onesOf, upTo } from '../../support/problems.js'

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0)
const product = (values: number[]) => values.reduce((a, b) => a * b, 1)
const boxPlus = (values: number[]) => 2 * Math.atanh(product(values.map((value) => Math.tanh(value / 2))))
const priorsOf = (problem: DecodingProblem) => [...problem.probabilities].map((p) => Math.log((1 - p) / p))
const explains = (problem: DecodingProblem, faults: number[], events: Uint32Array) =>
  eventsFor(problem, faults).join() === events.join()

export const weigh = (problem: DecodingProblem, faults: number[]) =>
  sum(faults.map((fault) => priorsOf(problem)[fault]))

interface Settings {
  iterations: number
  serial?: boolean
  /** Absent for product-sum. */
  scaling?: number
  memory?: number
  beliefs?: number[]
}

export function referenceBp(problem: DecodingProblem, events: Uint32Array, settings: Settings) {
  const { iterations, serial, scaling, memory = 0 } = settings
  const priors = priorsOf(problem)
  const beliefs = [...(settings.beliefs ?? priors)]
  const edges = priors.flatMap((prior, column) =>
    [...columnOf(problem.detectors, column)].map((row) => ({ row, column, up: prior, down: 0 })),
  )
  const listen = (edge: (typeof edges)[number], t: number) => {
    const others = edges.filter((other) => other.row === edge.row && other !== edge).map(({ up }) => up)
    const least = () => product(others.map(Math.sign)) * Math.min(16384, ...others.map(Math.abs))
    edge.down =
      (events.includes(edge.row) ? -1 : 1) *
      (scaling === undefined ? boxPlus(others) : (scaling || 1 - 2 ** -t) * least())
  }
  for (let t = 1; ; t++) {
    if (!serial) for (const edge of edges) listen(edge, t)
    priors.forEach((prior, column) => {
      const own = edges.filter((edge) => edge.column === column)
      if (serial) for (const edge of own) listen(edge, t)
      beliefs[column] = (1 - memory) * prior + memory * beliefs[column] + sum(own.map(({ down }) => down))
      for (const edge of own) edge.up = beliefs[column] - edge.down
    })
    const faults = upTo(priors.length).filter((column) => beliefs[column] < 0)
    const converged = explains(problem, faults, events)
    if (converged || t === iterations) return { faults, converged, beliefs }
  }
}

/** The lightest solution whose columns outside the basis are one of the sets that `tries` lists. */
export function referenceOsd(
  problem: DecodingProblem,
  events: Uint32Array,
  beliefs: number[],
  tries: (rest: number[]) => number[][],
) {
  const maskOf = (rows: Iterable<number>) => sum([...rows].map((row) => 2 ** row))
  const span = new Map<number, number[]>([[0, []]])
  const rest: number[] = []
  for (const column of upTo(beliefs.length).sort((a, b) => beliefs[a] - beliefs[b])) {
    const mask = maskOf(columnOf(problem.detectors, column))
    if (span.has(mask)) rest.push(column)
    else for (const [known, columns] of [...span]) span.set(known ^ mask, [...columns, column])
  }
  return [[], ...tries(rest)]
    .map((chosen) => [...chosen, ...(span.get(maskOf(events) ^ maskOf(eventsFor(problem, chosen))) ?? [])])
    .reduce((best, faults) => (weigh(problem, faults) < weigh(problem, best) ? faults : best))
    .sort((a, b) => a - b)
}

/** Paulis are numbered 1 for X, 2 for Z and 3 for Y. */
export function referenceMbp(
  problem: DecodingProblem,
  noise: QubitNoise,
  events: Uint32Array,
  { iterations, alpha, beta, serial },
) {
  const n = noise.x.length
  const priors = upTo(n).map((q) => {
    const chances = [1 - noise.x[q] - noise.y[q] - noise.z[q], noise.x[q], noise.z[q], noise.y[q]]
    return chances.map((chance) => Math.log(chances[0] / chance))
  })
  const edges = upTo(n).flatMap((qubit) => {
    const [seesX, seesZ] = [qubit, n + qubit].map((column) => sumOfColumns(problem.detectors, [column]))
    return onesOf(seesX.map((bit, row) => bit | seesZ[row])).map((row) => ({
      qubit,
      row,
      pauli: 2 * seesX[row] + seesZ[row],
      up: priors[qubit],
      down: 0,
    }))
  })
  const commuting = ({ pauli, up }: (typeof edges)[number]) => {
    const odds = up.map((value) => Math.exp(-value))
    return Math.log((1 + odds[pauli]) / sum(odds.filter((_, w) => w !== 0 && w !== pauli)))
  }
  const listen = (edge: (typeof edges)[number]) => {
    edge.down =
      (events.includes(edge.row) ? -1 : 1) *
      boxPlus(edges.filter((other) => other.row === edge.row && other !== edge).map(commuting))
  }
  for (let t = 1; ; t++) {
    if (!serial) edges.forEach(listen)
    const guesses = upTo(n).map((qubit) => {
      const own = edges.filter((edge) => edge.qubit === qubit)
      if (serial) own.forEach(listen)
      const beliefs = priors[qubit].map(
        (prior, w) => w && prior + sum(own.map(({ pauli, down }) => (pauli === w ? -beta * down : down / alpha))),
      )
      for (const edge of own)
        edge.up = beliefs.map((belief, w) => (w === 0 || w === edge.pauli ? belief : belief - edge.down))
      return beliefs.indexOf(Math.min(...beliefs))
    })
    const faults = onesOf([...guesses.map((w) => w & 1), ...guesses.map((w) => w >> 1)])
    if (explains(problem, faults, events) || t === iterations) return faults
  }
}

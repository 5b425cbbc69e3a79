// Metropolis splitting (after Bravyi and Vargo, arXiv:1308.6270), down a ladder of numbers of faults.
//
// Let f(k) be the failure rate with k faults. Among failing errors of k faults, let `down` be the chance that one still
// fails with a random fault removed, and `up` with one added. Counting pairs of failing errors that differ by one
// fault both ways gives f(k − 1)·up(k − 1) = f(k)·down(k). A population of Metropolis chains measures both on each rung,
// and the survivors of removal start the next.
import { binomialInterval } from '../../core/intervals.js'
import type { Random } from '../../core/random.js'
import type { Errors, FaultList } from './errors.js'

/** On each rung: Metropolis steps between measurements, measurements, and the steps before the first. */
const STEPS_BETWEEN = 6
const MEASUREMENTS = 10
const SETTLING_STEPS = 30
/** A replacement from anywhere moves the faults that play no part; a nearby one reshapes the failing path. */
const FAR_MOVES = 0.25

export const DESCENTS = 8

const PROBE_SHOTS = 2000
const PROBE_FAILURES = 8

/** The first rung: a number of faults, above `least`, at which failures are common enough to sample directly. */
export function topRung(errors: Errors, least: number, most: number, random: Random): number | undefined {
  for (
    let count = least + 1;
    count <= most;
    count = count === most ? most + 1 : Math.min(most, Math.ceil(1.15 * count))
  ) {
    if (errors.failuresAmong(PROBE_SHOTS, count, random).length >= PROBE_FAILURES) return count
  }
  return undefined
}

function step(errors: Errors, population: FaultList[], random: Random): void {
  const proposals: FaultList[] = []
  const proposers: number[] = []
  for (const [i, error] of population.entries()) {
    const slot = Math.floor(random() * error.length)
    const kind = random()
    let fault = kind < FAR_MOVES ? errors.anyFault(random) : errors.nearbyFault(error[slot], random)
    if (kind > (1 + FAR_MOVES) / 2) fault = errors.nearbyFault(fault, random)
    if (fault === error[slot] || !errors.fits(fault, error, slot)) continue
    proposals.push(error.with(slot, fault))
    proposers.push(i)
  }
  for (const [i, isFailure] of errors.fail(proposals).entries()) if (isFailure) population[proposers[i]] = proposals[i]
}

function measureRung(
  errors: Errors,
  population: FaultList[],
  isTop: boolean,
  random: Random,
): { survivors: FaultList[]; up: number } {
  const survivors: FaultList[] = []
  let stillFailing = 0
  for (let i = 0; i < SETTLING_STEPS; i++) step(errors, population, random)
  for (let measurement = 0; measurement < MEASUREMENTS; measurement++) {
    for (let i = 0; i < STEPS_BETWEEN; i++) step(errors, population, random)
    const smaller = population.map((error) => error.toSpliced(Math.floor(random() * error.length), 1))
    for (const [i, isFailure] of errors.fail(smaller).entries()) if (isFailure) survivors.push(smaller[i])
    if (!isTop)
      stillFailing += errors
        .fail(population.map((error) => [...error, errors.nextFault(error, random)]))
        .filter(Boolean).length
  }
  return { survivors, up: Math.max(1, stillFailing) / (MEASUREMENTS * population.length) }
}

export interface Ladder {
  /** The failure rate by number of faults, on the rungs below the top that were reached, and 0 elsewhere. */
  readonly rates: Float64Array
  /** Bounds on the failure rate on the rungs that were not reached, and 0 elsewhere. */
  readonly bounds: Float64Array
}

export interface LadderOptions {
  readonly top: number
  /** The lowest rung that is wanted. */
  readonly least: number
  readonly population: number
  /** Whether rungs below this one, none with a higher rate than it, could still matter. */
  matters(rates: Float64Array, count: number): boolean
}

/**
 * No chain on this rung survived a removal. A failing error of j faults would make C(count, j) times as many fail here,
 * each of which survives most removals, so the share of such chains bounds it. A chain counts once, however often it
 * was measured.
 */
function boundsBelow(count: number, rate: number, chains: number): Float64Array {
  const bounds = new Float64Array(count)
  let bound = rate * binomialInterval(0, chains).high
  for (let j = 0; j < count; j++) {
    bounds[j] = bound
    bound *= (j + 1) / (count - j)
  }
  return bounds
}

/** One descent, independent of any other. */
export function descend(
  errors: Errors,
  { top, least, population: size, matters }: LadderOptions,
  random: Random,
): Ladder {
  let population: FaultList[] = []
  let shots = 0
  for (; population.length < size; shots += PROBE_SHOTS)
    population.push(...errors.failuresAmong(PROBE_SHOTS, top, random))
  const rates = new Float64Array(top)
  let flow = population.length / shots
  for (let count = top; ; count--) {
    const trials = MEASUREMENTS * population.length
    const { survivors, up } = measureRung(errors, population, count === top, random)
    const rate = count === top ? flow : flow / up
    if (count < top) rates[count] = rate
    if (count <= least || survivors.length === 0 || (count < top && !matters(rates, count))) {
      return {
        rates,
        bounds: survivors.length > 0 ? new Float64Array(count).fill(rate) : boundsBelow(count, rate, DESCENTS * size),
      }
    }
    flow = (rate * survivors.length) / trials
    population = Array.from({ length: size }, () => survivors[Math.floor(random() * survivors.length)])
  }
}

// Drives the search kernel: the passes over a shot, its memory, and the gaps.
import { sumOfColumns } from '../../core/sparse-columns.js'
import { type Exports, kernel } from '../../kernels/generated/search.js'
import type { KernelInstance } from '../../kernels/loader.js'
import { CHEAPEST_EVENT, EVENT_BYTES, FIRST_EVENT, LAST_EVENT, STATE_BYTES } from '../../kernels/search/constants.js'
import type { Moves } from './moves.js'
import { type Guide, loadTables } from './tables.js'

export interface SearchLimits {
  /** The states made at each depth of a pass. Infinity makes the search exact. */
  readonly beam: number
  /** The states made for one shot. */
  readonly maxStates: number
  /** Gaps are looked for up to this, in nats. */
  readonly maxGap: number
}

export interface Explanation {
  readonly moves: Uint32Array
  readonly weight: number
}

interface Style extends Guide {
  /** Moves that are guessed to add more than this to an estimate are left out of the first passes. */
  readonly reach: number
  /** How far an estimate may overshoot: the search goes on until none is within this of the best weight. */
  readonly margin: number
  /** The order of events in each pass. A pass that the beam did not narrow is the last. */
  readonly orders: readonly number[]
  readonly mostBytes: number
}

const UNBOUNDED = Number.POSITIVE_INFINITY
const EXACT: Style = {
  surcharge: 0,
  newEventCost: 0,
  reach: UNBOUNDED,
  margin: 0,
  orders: [FIRST_EVENT],
  mostBytes: 2 ** 29,
}

/** The mean weight of the faults that happen in the circuits on which the guide was tuned. */
const TUNED_WEIGHT = 6

/** Where faults are lighter, so are the guide's charges, or its estimates would overshoot. */
function guidedStyle({ weights }: Moves): Style {
  const total = (of: (weight: number) => number): number =>
    weights.reduce((sum, weight) => sum + of(weight) / (1 + Math.exp(weight)), 0)
  const scale = Math.min(1, total((weight) => weight) / total(() => TUNED_WEIGHT) || 0)
  return {
    surcharge: 0.5 * scale,
    newEventCost: 1.5 * scale,
    reach: 14,
    margin: 3,
    orders: [FIRST_EVENT, LAST_EVENT, CHEAPEST_EVENT],
    mostBytes: 3 * 2 ** 26,
  }
}

const WIDEST_BEAM = 2 ** 31 - 1
const GROWTH = 4
/** A rival is heavier than the best correction, so far more states rank before it. */
const GAP_WIDENING = 8

interface Pass {
  readonly order: number
  readonly beam: number
  readonly reach: number
  /** Whether it looks for an explanation in each logical class, and not just the lightest. */
  readonly byClass: boolean
}

export class Searcher {
  private readonly instance: KernelInstance<Exports> = kernel.instantiate()
  private readonly style: Style
  private readonly eventsAt: number
  private readonly guessesAt: number
  private solutionAt = 0
  private arenaBytes = 0
  private statesLeft = 0

  constructor(
    private readonly moves: Moves,
    private readonly limits: SearchLimits,
  ) {
    const { instance } = this
    this.style = limits.beam === UNBOUNDED ? EXACT : guidedStyle(moves)
    this.guessesAt = instance.allocate(4 * loadTables(instance, moves, this.style))
    this.eventsAt = instance.allocate(4 * moves.detectors.rowCount)
    // The first state of any shot must fit.
    this.useArena(3 * 2 ** 16 + EVENT_BYTES * moves.detectors.rowCount)
  }

  /** The lightest explanation that was found, or undefined if the search gave up. */
  explain(events: Uint32Array): Explanation | undefined {
    if (events.length === 0) return { moves: events, weight: 0 }
    const { exports } = this.instance
    const { orders, reach } = this.style
    const { beam } = this.limits
    let best: Explanation | undefined
    const improve = (pass: Pass): void =>
      this.run(events, pass, best?.weight ?? UNBOUNDED, (found) => {
        if (best === undefined || found.weight < best.weight) best = found
        return found.weight
      })
    this.statesLeft = this.limits.maxStates
    for (const order of orders) {
      improve({ order, beam, reach, byClass: false })
      if (exports.stopped() || !exports.narrowed()) break
    }
    // An answer that was not proved lightest is no answer from an exact search.
    if (this.style === EXACT) return exports.stopped() ? undefined : best
    for (let wider = GROWTH * beam; best === undefined && !exports.stopped(); wider *= GROWTH) {
      improve({ order: FIRST_EVENT, beam: wider, reach: UNBOUNDED, byClass: false })
      if (!exports.narrowed()) break
    }
    return best
  }

  /** For each observable, how much heavier the lightest explanation is that differs on it. Undefined if it gave up. */
  gaps(events: Uint32Array, best: Explanation): Float64Array | undefined {
    const { observables } = this.moves
    const { maxGap, maxStates } = this.limits
    const beam = GAP_WIDENING * this.limits.beam
    const predicted = sumOfColumns(observables, best.moves)
    const gaps = new Float64Array(observables.rowCount).fill(maxGap)
    this.statesLeft = maxStates
    this.run(events, { order: FIRST_EVENT, beam, reach: UNBOUNDED, byClass: true }, best.weight + maxGap, (found) => {
      const flipped = sumOfColumns(observables, found.moves)
      const gap = Math.max(0, found.weight - best.weight)
      for (const [i, known] of gaps.entries()) if (flipped[i] !== predicted[i]) gaps[i] = Math.min(known, gap)
      return best.weight + gaps.reduce((widest, one) => Math.max(widest, one), 0)
    })
    return this.instance.exports.stopped() ? undefined : gaps
  }

  /**
   * Reports explanations lighter than `heaviest`, and takes a new such bound from each report. A pass that fills the
   * arena starts again in a larger one, so its outcome does not depend on what earlier shots needed.
   */
  private run(events: Uint32Array, pass: Pass, heaviest: number, report: (found: Explanation) => number): void {
    const { instance, style } = this
    const { exports } = instance
    instance.u32(this.eventsAt, events.length).set(events)
    const beam = Math.min(pass.beam, WIDEST_BEAM)
    exports.start(this.eventsAt, events.length, pass.order, beam, pass.reach, this.statesLeft, Number(pass.byClass))
    for (let bound = heaviest; ; ) {
      const count = exports.nextSolution(bound + style.margin, bound)
      if (count < 0) break
      bound = report({ moves: instance.u32(this.solutionAt, count).slice(), weight: exports.lastWeight() })
    }
    if (exports.stopped() && exports.unusedStates() > 0 && this.arenaBytes < style.mostBytes) {
      this.useArena(Math.min(GROWTH * this.arenaBytes, style.mostBytes))
      this.run(events, pass, heaviest, report)
    } else this.statesLeft = exports.unusedStates()
  }

  private useArena(bytes: number): void {
    const { instance } = this
    const states = Math.ceil(bytes / STATE_BYTES) + 1
    this.arenaBytes = bytes
    this.solutionAt = instance.allocate(4 * states)
    instance.exports.loadArena(instance.allocate(bytes), bytes)
    instance.exports.loadScratch(
      instance.allocate(8 * states),
      instance.allocate(4 * states),
      this.solutionAt,
      this.guessesAt,
    )
  }
}

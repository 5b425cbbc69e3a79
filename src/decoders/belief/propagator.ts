// The belief-propagation kernel, set up for one graph, and the loop that keeps its lanes full.

import type { EventLists } from '../../core/shots.js'
import { type SparseColumns, transposeColumns } from '../../core/sparse-columns.js'
import { BYTE_LANES, FLOAT_LANES, RECORD_BYTES } from '../../kernels/belief/constants.js'
import { VECTOR_BYTES } from '../../kernels/common/constants.js'
import { type Exports, kernel } from '../../kernels/generated/belief.js'
import type { KernelInstance } from '../../kernels/loader.js'
import type { ShotPriors } from './shot-priors.js'

export interface Rules {
  readonly bpMethod: 'min-sum' | 'product-sum'
  readonly msScalingFactor: number
  readonly schedule: 'parallel' | 'serial'
  /** Makes it memory BP over GF(4), where each column's first message differs from its prior. */
  readonly quaternary?: { readonly alpha: number; readonly beta: number; readonly firstMessages: Float32Array }
}

/** A check matrix by columns, with their priors. */
export interface Columns {
  readonly checks: SparseColumns
  readonly priors: Float32Array
  /** The priors in whole units, all positive, which make the lanes bytes. See byte-priors.ts for the rules that allow it. */
  readonly bytePriors?: Int8Array
}

/** What a decoder does with a lane. */
export interface LaneWork {
  start(lane: number, shot: number): void
  /** Called when the lane has converged or used up its iterations. Returns false if it has restarted the lane. */
  finish(lane: number, shot: number, converged: boolean): boolean
}

export class Propagator {
  readonly instance: KernelInstance<Exports> = kernel.instantiate()
  readonly kernel: Exports = this.instance.exports
  readonly checks: SparseColumns
  private readonly lanes: number
  /** Addresses of a list of rows and of a list of columns. */
  readonly events: number
  readonly faults: number
  /** Whether an empty syndrome gets an empty correction, and so needs no lane. */
  readonly restsAtZero: boolean
  private words: Uint32Array = new Uint32Array()

  constructor(columns: Columns, rules: Rules) {
    const { checks, priors } = columns
    const { instance } = this
    const { rowCount, columnCount } = checks
    const { quaternary } = rules
    const messages = instance.allocate(VECTOR_BYTES * checks.rows.length)
    const byRow = transposeColumns(checks)
    const longestRow = byRow.offsets.reduce((most, end, i, ends) => Math.max(most, end - (ends[i - 1] ?? 0)), 0)
    this.kernel.setRows(rowCount, columnCount, instance.upload(byRow.offsets), instance.upload(byRow.rows))
    const useOrder = this.addOrder(columns, quaternary?.firstMessages)
    useOrder()
    this.kernel.setState(
      instance.allocate(RECORD_BYTES * columnCount),
      instance.allocate(RECORD_BYTES * columnCount),
      messages,
      instance.allocate(RECORD_BYTES * rowCount),
      instance.allocate(2 * columnCount + VECTOR_BYTES),
      instance.allocate(2 * rowCount + VECTOR_BYTES),
      instance.allocate(VECTOR_BYTES * longestRow),
    )
    this.kernel.setRules(
      Number(rules.bpMethod === 'product-sum'),
      Number(rules.schedule === 'serial'),
      rules.msScalingFactor,
      Number(quaternary !== undefined),
      quaternary?.alpha ?? 1,
      quaternary?.beta ?? 0,
    )
    this.checks = checks
    this.lanes = columns.bytePriors === undefined ? FLOAT_LANES : BYTE_LANES
    this.events = instance.allocate(4 * rowCount)
    this.faults = instance.allocate(4 * columnCount)
    this.restsAtZero = priors.every((prior) => prior >= 0)
  }

  /** Uploads the graph's columns in some order. Returns what makes that the serial schedule's, between batches. */
  addOrder({ checks, priors, bytePriors }: Columns, firstMessages?: Float32Array): () => void {
    const { instance } = this
    const [offsets, rows, floats] = [checks.offsets, checks.rows, priors].map((array) => instance.upload(array))
    const first = firstMessages === undefined ? floats : instance.upload(firstMessages)
    const bytes = bytePriors === undefined ? 0 : instance.upload(bytePriors)
    return () => this.kernel.setColumns(offsets, rows, floats, first, bytes)
  }

  /** The lists of events and faults lie within this view, which is remade when the memory has grown. */
  private memory(): Uint32Array {
    if (this.words.length === 0) this.words = this.instance.u32(0, this.faults / 4 + this.checks.columnCount)
    return this.words
  }

  /** Copies a shot's events into the kernel, and returns their number. */
  putEvents({ offsets, events }: EventLists, shot: number): number {
    const words = this.memory()
    for (let i = offsets[shot], to = this.events / 4; i < offsets[shot + 1]; i++) words[to++] = events[i]
    return offsets[shot + 1] - offsets[shot]
  }

  /** The same in rising order, for solvers that break ties by it. */
  putSortedEvents(shots: EventLists, shot: number): number {
    const count = this.putEvents(shots, shot)
    const words = this.memory()
    const first = this.events / 4
    let rises = true
    for (let i = first + 1; i < first + count; i++) rises &&= words[i - 1] < words[i]
    if (!rises) words.subarray(first, first + count).sort()
    return count
  }

  /** Gives a lane that has just started the priors of its shot. */
  setPriors(lane: number, { offsets, events, priors }: ShotPriors, shot: number): void {
    for (let i = offsets[shot]; i < offsets[shot + 1]; i++) this.kernel.setLanePrior(lane, events[i], priors[i])
  }

  /** A view of the first `count` columns that the kernel last listed. */
  listed(count: number): Uint32Array {
    return this.memory().subarray(this.faults / 4, this.faults / 4 + count)
  }

  decided(lane: number): Uint32Array {
    return this.listed(this.kernel.decidedFaults(lane, this.faults))
  }

  /** Puts each shot that needs decoding into a lane as one falls free. */
  run(shots: EventLists, work: LaneWork, own?: ShotPriors): void {
    const skipsEmptyShots = this.restsAtZero && (own?.priors.every((prior) => prior >= 0) ?? true)
    const { count, offsets } = shots
    const { lanes } = this
    const shotIn = new Int32Array(lanes).fill(-1)
    for (let next = 0, busy = 0; ; ) {
      for (let lane = 0; lane < lanes; lane++) {
        if (shotIn[lane] >= 0) continue
        while (skipsEmptyShots && next < count && offsets[next] === offsets[next + 1]) next++
        if (next === count) break
        shotIn[lane] = next
        work.start(lane, next++)
        busy++
      }
      if (busy === 0) return
      const stopped = this.kernel.runLanes()
      for (let lane = 0; lane < lanes; lane++) {
        const converged = ((stopped >> (BYTE_LANES + lane)) & 1) === 1
        if (((stopped >> lane) & 1) === 0 || !work.finish(lane, shotIn[lane], converged)) continue
        shotIn[lane] = -1
        busy--
      }
    }
  }
}

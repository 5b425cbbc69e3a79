// Errors as lists of faults: drawing them, changing them, and asking the decoder which of them it fails on.
import type { Random } from '../../core/random.js'
import { bytesPerRow, flipBit, zeroRows } from '../../core/shots.js'
import { type SparseColumns, transposeColumns } from '../../core/sparse-columns.js'
import type { BatchDecoder } from '../../decoders/decoder.js'
import type { FaultSpace } from './fault-space.js'

export type FaultList = readonly number[]

const BATCH = 1024

/** The first index from `low` whose running sum passes the position, short of `high`. */
function search(sums: Float64Array, position: number, low: number, high: number): number {
  let first = low
  for (let last = high - 1; first < last; ) {
    const middle = (first + last) >>> 1
    if (sums[middle] > position) last = middle
    else first = middle + 1
  }
  return first
}

export class Errors {
  readonly space: FaultSpace
  /** How many errors have been decoded. */
  decoded = 0
  private readonly decoder: Pick<BatchDecoder, 'predict'>
  private readonly runningShares: Float64Array
  /** The faults at each detector, and the running sum of their shares within each detector. */
  private readonly byDetector: SparseColumns
  private readonly sharesByDetector: Float64Array
  private readonly parity: Uint8Array
  private events = new Uint32Array(1024)

  constructor(space: FaultSpace, decoder: Pick<BatchDecoder, 'predict'>) {
    this.space = space
    this.decoder = decoder
    this.parity = new Uint8Array(space.detectors.rowCount)
    this.runningShares = space.shares.slice()
    for (let i = 1; i < space.shares.length; i++) this.runningShares[i] += this.runningShares[i - 1]
    this.byDetector = transposeColumns(space.detectors)
    const { offsets, rows, columnCount } = this.byDetector
    this.sharesByDetector = Float64Array.from(rows, (fault) => space.shares[fault])
    for (let detector = 0; detector < columnCount; detector++) {
      for (let i = offsets[detector] + 1; i < offsets[detector + 1]; i++)
        this.sharesByDetector[i] += this.sharesByDetector[i - 1]
    }
  }

  anyFault(random: Random): number {
    return search(this.runningShares, random(), 0, this.runningShares.length)
  }

  /** Whether a fault may join the others of an error, the one in `slot` aside. */
  fits(fault: number, error: FaultList, slot = -1): boolean {
    const { places } = this.space
    return places === undefined || error.every((other, i) => i === slot || places[other] !== places[fault])
  }

  /** A further fault for an error. */
  nextFault(error: FaultList, random: Random): number {
    for (;;) {
      const fault = this.anyFault(random)
      if (this.fits(fault, error)) return fault
    }
  }

  draw(count: number, random: Random): FaultList {
    const error: number[] = []
    while (error.length < count) error.push(this.nextFault(error, random))
    return error
  }

  /** A Metropolis step to a fault that shares a detector. It is reversible with respect to the shares. */
  nearbyFault(fault: number, random: Random): number {
    const { offsets, rows } = this.space.detectors
    const degree = offsets[fault + 1] - offsets[fault]
    if (degree === 0) return fault
    const detector = rows[offsets[fault] + Math.floor(random() * degree)]
    const [low, high] = [this.byDetector.offsets[detector], this.byDetector.offsets[detector + 1]]
    const other =
      this.byDetector.rows[search(this.sharesByDetector, random() * this.sharesByDetector[high - 1], low, high)]
    const otherDegree = offsets[other + 1] - offsets[other]
    return otherDegree <= degree || random() * otherDegree < degree ? other : fault
  }

  /** Appends the detectors that an error fires, and returns the new length. */
  private addEvents(error: FaultList, start: number): number {
    const { offsets, rows } = this.space.detectors
    const { parity } = this
    if (start + parity.length > this.events.length) {
      const larger = new Uint32Array(2 * (start + parity.length))
      larger.set(this.events)
      this.events = larger
    }
    let length = start
    for (const fault of error) for (let i = offsets[fault]; i < offsets[fault + 1]; i++) parity[rows[i]] ^= 1
    for (const fault of error) {
      for (let i = offsets[fault]; i < offsets[fault + 1]; i++) {
        if (parity[rows[i]] === 1) this.events[length++] = rows[i]
        parity[rows[i]] = 0
      }
    }
    // A decoder may break ties by the order of events, and must be a function of the syndrome alone.
    this.events.subarray(start, length).sort()
    return length
  }

  /** Whether the decoder fails on each error. */
  fail(errors: readonly FaultList[]): boolean[] {
    if (errors.length === 0) return []
    const { offsets: starts, rows, rowCount } = this.space.observables
    const offsets = new Uint32Array(errors.length + 1)
    const actual = zeroRows(errors.length, rowCount)
    for (const [shot, error] of errors.entries()) {
      offsets[shot + 1] = this.addEvents(error, offsets[shot])
      for (const fault of error) for (let i = starts[fault]; i < starts[fault + 1]; i++) flipBit(actual, shot, rows[i])
    }
    this.decoded += errors.length
    const { observables, missed } = this.decoder.predict({
      count: errors.length,
      offsets,
      events: this.events.subarray(0, offsets[errors.length]),
    })
    const stride = bytesPerRow(rowCount)
    return errors.map((_, shot) => {
      let wrong = missed?.[shot] ?? 0
      for (let i = shot * stride; i < (shot + 1) * stride; i++) wrong |= actual.bytes[i] ^ observables.bytes[i]
      return wrong !== 0
    })
  }

  /** The failures among some independent errors with this many faults. */
  failuresAmong(shots: number, count: number, random: Random): FaultList[] {
    const failures: FaultList[] = []
    for (let done = 0; done < shots; done += BATCH) {
      const errors = Array.from({ length: Math.min(BATCH, shots - done) }, () => this.draw(count, random))
      for (const [i, isFailure] of this.fail(errors).entries()) if (isFailure) failures.push(errors[i])
    }
    return failures
  }
}

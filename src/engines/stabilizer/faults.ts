// Samples an error model's faults directly, so that time goes with the number that happen.
import type { GeneratorState } from '../../core/random.js'
import { type BitRows, bytesPerRow } from '../../core/shots.js'
import type { Mechanisms } from '../../error-model/mechanisms.js'
import { type Exports, kernel } from '../../kernels/generated/faults.js'
import type { KernelInstance } from '../../kernels/loader.js'
import type { DetectorSampler, DetectorShots, EventShots } from '../sampler.js'
import { KernelBuffer } from './buffer.js'
import { type FaultList, listFaults } from './fault-list.js'

/** From here up a fault is tossed for in each shot: its Poisson rate would cost as much, and has no bound at ½. */
const LIKELY = 0.25

const BLOCK_FAULTS = 4096
const BLOCK_BYTES = 24
const SLOT_BYTES = 16
const FAULT_BYTES = 8
const SLACK_WORDS = 3

const MOST_TILE_SHOTS = 1024
/** A tile's lists and rows should stay in the second-level cache. */
const TILE_BYTES = 2 ** 18

const floorToPowerOfTwo = (n: number): number => 2 ** (31 - Math.clz32(Math.max(1, n)))

/** The faults on one side of `LIKELY`. */
function chosen({ probabilities, offsets }: FaultList, likely: boolean): Omit<FaultList, 'symptoms'> {
  const kept = { probabilities: new Float64Array(offsets.length), offsets: new Uint32Array(offsets.length) }
  let count = 0
  for (let i = 0; i < offsets.length; i++) {
    if (probabilities[i] >= LIKELY !== likely || probabilities[i] === 0) continue
    kept.probabilities[count] = probabilities[i]
    kept.offsets[count++] = offsets[i]
  }
  return { probabilities: kept.probabilities.subarray(0, count), offsets: kept.offsets.subarray(0, count) }
}

/** One kernel instance, loaded with a list of faults. */
class FaultKernel {
  private readonly instance: KernelInstance<Exports> = kernel.instantiate()
  private readonly faults = new KernelBuffer(this.instance)
  private readonly targets = new KernelBuffer(this.instance)
  private readonly detectors = new KernelBuffer(this.instance)
  private readonly observables = new KernelBuffer(this.instance)
  private readonly ends = new KernelBuffer(this.instance)
  private readonly seed = this.instance.allocate(32)
  private readonly detectorCount: number
  private readonly observableCount: number
  /** The room that a shot's faults and targets take, on average. */
  private listBytes = 0

  constructor(mechanisms: Mechanisms, relevantDetectors?: Uint8Array) {
    const { instance } = this
    this.detectorCount = mechanisms.detectors.rowCount
    this.observableCount = mechanisms.observables.rowCount
    const list = listFaults(mechanisms, relevantDetectors)
    for (let i = 0; i < list.offsets.length; i++) {
      this.listBytes += list.probabilities[i] * (FAULT_BYTES + 4 * list.symptoms[list.offsets[i]])
    }
    const [rare, likely] = [chosen(list, false), chosen(list, true)]
    const symptoms = new KernelBuffer(instance).reserve(list.symptoms.byteLength)
    instance.write(symptoms, list.symptoms)
    const blocks = instance.allocate(BLOCK_BYTES * Math.ceil(rare.offsets.length / BLOCK_FAULTS))
    instance.exports.setUp(symptoms, blocks, instance.allocate(this.detectorCount))
    instance.exports.setCoins(
      instance.upload(likely.probabilities),
      instance.upload(likely.offsets),
      likely.offsets.length,
    )
    this.addBlocks(rare)
  }

  private addBlocks({ probabilities, offsets }: Omit<FaultList, 'symptoms'>): void {
    const { instance } = this
    const [rateRoom, offsetRoom] = [instance.allocate(8 * BLOCK_FAULTS), instance.allocate(4 * BLOCK_FAULTS)]
    for (let start = 0; start < offsets.length; start += BLOCK_FAULTS) {
      const count = Math.min(BLOCK_FAULTS, offsets.length - start)
      const slots = instance.allocate(SLOT_BYTES * floorToPowerOfTwo(2 * count - 1))
      const rates = instance.f64(rateRoom, count)
      for (let i = 0; i < count; i++) rates[i] = -0.5 * Math.log1p(-2 * probabilities[start + i])
      instance.write(offsetRoom, offsets.subarray(start, start + count))
      instance.exports.addBlock(slots, rateRoom, offsetRoom, count)
    }
  }

  /** Draws each tile's faults, and calls `write` with its first shot and the number of its targets. */
  private forEachTile(
    state: GeneratorState,
    shots: number,
    rowBytes: number,
    write: (first: number, targets: number) => void,
  ): void {
    const { exports } = this.instance
    this.instance.write(this.seed, state)
    exports.seed(this.seed)
    const most = Math.min(MOST_TILE_SHOTS, TILE_BYTES / (this.listBytes + rowBytes))
    for (let first = 0, tile = 0; first < shots; first += tile) {
      tile = floorToPowerOfTwo(Math.min(most, shots - first))
      const targets = exports.drawFaults(this.faults.reserve(FAULT_BYTES * (exports.countFaults(tile) >>> 0)))
      this.targets.reserve(4 * (targets + SLACK_WORDS * tile))
      write(first, targets)
    }
  }

  private rowsIn(buffer: KernelBuffer, count: number, width: number): BitRows {
    return { count, width, bytes: this.instance.u8(buffer.address, count * bytesPerRow(width)) }
  }

  sample(state: GeneratorState, shots: number): DetectorShots {
    const [stride, observableStride] = [bytesPerRow(this.detectorCount), bytesPerRow(this.observableCount)]
    const detectors = this.detectors.reserve(shots * stride)
    const observables = this.observables.reserve(shots * observableStride)
    this.forEachTile(state, shots, stride + observableStride, (first) =>
      this.instance.exports.writeRows(
        this.targets.address,
        detectors + first * stride,
        stride,
        observables + first * observableStride,
        observableStride,
      ),
    )
    return {
      detectors: this.rowsIn(this.detectors, shots, this.detectorCount),
      observables: this.rowsIn(this.observables, shots, this.observableCount),
    }
  }

  sampleEvents(state: GeneratorState, shots: number): EventShots {
    const { instance } = this
    const observableStride = bytesPerRow(this.observableCount)
    const observables = this.observables.reserve(shots * observableStride)
    const offsets = this.ends.reserve(4 * (shots + 1))
    let length = 0
    this.forEachTile(state, shots, observableStride, (first, targets) => {
      length = instance.exports.writeEvents(
        this.targets.address,
        this.detectors.reserve(4 * (length + targets), 4 * length),
        length,
        offsets + 4 * (first + 1),
        observables + first * observableStride,
        observableStride,
      )
    })
    return {
      events: {
        count: shots,
        offsets: instance.u32(offsets, shots + 1),
        events: instance.u32(this.detectors.address, length),
      },
      observables: this.rowsIn(this.observables, shots, this.observableCount),
    }
  }
}

/** `sampleEvents` leaves out the detectors that are not relevant; `sample` gives them all. */
export function faultSampler(mechanisms: Mechanisms, relevantDetectors?: Uint8Array): DetectorSampler {
  let whole: FaultKernel | undefined
  let projected: FaultKernel | undefined
  return {
    engine: 'fault',
    sample(state, shots) {
      whole ??= new FaultKernel(mechanisms)
      return whole.sample(state, shots)
    },
    sampleEvents(state, shots) {
      projected ??= new FaultKernel(mechanisms, relevantDetectors)
      return projected.sampleEvents(state, shots)
    },
  }
}

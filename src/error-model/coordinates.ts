// Coordinates of detectors and qubits, with the shifts before them applied.
import type { GateInstruction } from '../circuit/circuit.js'
import type { Block, Program } from '../compile/program.js'
import { isLoop } from '../compile/walk.js'

export type Coordinates = readonly number[]

export const shifted = (coordinates: Coordinates, shift: Coordinates): Coordinates =>
  coordinates.map((value, axis) => value + (shift[axis] ?? 0))

export function addShift(shift: number[], step: Coordinates, times = 1): void {
  for (const [axis, value] of step.entries()) shift[axis] = (shift[axis] ?? 0) + times * value
}

/** The shift of one pass through a block. */
function shiftOf(block: Block): Coordinates {
  const shift: number[] = []
  for (const step of block.steps) {
    if (isLoop(step)) addShift(shift, shiftOf(step.body), step.count)
    else if (step.source.gate === 'SHIFT_COORDS') addShift(shift, step.source.args)
  }
  return shift
}

export interface DetectorSite {
  readonly source: GateInstruction
  readonly coordinates: Coordinates
}

/** Finds one detector without unrolling loops. `shift` is the shift at the start of the block. */
export function locateDetector(block: Block, index: number, shift: number[] = []): DetectorSite {
  let left = index
  for (const step of block.steps) {
    if (isLoop(step)) {
      const { detectorCount } = step.body
      const passes = left < step.count * detectorCount ? Math.floor(left / detectorCount) : step.count
      addShift(shift, shiftOf(step.body), passes)
      left -= passes * detectorCount
      if (passes < step.count) return locateDetector(step.body, left, shift)
    } else if (step.source.gate === 'SHIFT_COORDS') addShift(shift, step.source.args)
    else if (step.kind === 'detector' && left-- === 0) {
      return { source: step.source, coordinates: shifted(step.source.args, shift) }
    }
  }
  throw new RangeError(`the program has no detector ${index}`)
}

/** The last coordinates given to each qubit, by its index in the circuit. */
export function qubitCoordinates(program: Program): ReadonlyMap<number, Coordinates> {
  const placed = new Map<number, Coordinates>()
  const shift: number[] = []
  const visit = (block: Block): void => {
    for (const step of block.steps) {
      if (isLoop(step)) {
        addShift(shift, shiftOf(step.body), step.count - 1)
        visit(step.body)
      } else if (step.source.gate === 'SHIFT_COORDS') addShift(shift, step.source.args)
      else if (step.source.gate === 'QUBIT_COORDS') {
        for (const qubit of step.source.targets) placed.set(qubit as number, shifted(step.source.args, shift))
      }
    }
  }
  visit(program)
  return placed
}

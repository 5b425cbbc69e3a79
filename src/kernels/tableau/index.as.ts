// The inverse tableau of a state U|0…0⟩: row 2q is U†·X_q·U and row 2q + 1 is U†·Z_q·U. One more row is scratch.
// A gate multiplies rows of its own qubits. A Pauli has a fixed value when its row has no X part, and the value is
// the row's sign. A factor of a Pauli product is 4·qubit + its Pauli code.
import { GatePlan, rowIndex } from '../common/gate-plan.as'
import { allocate } from '../common/memory.as'
import {
  addPower,
  allocateRows,
  clearRow,
  ends,
  exchange,
  firstX,
  flipBit,
  hasX,
  multiply,
  powerOf,
  starts,
} from './rows.as'

export { allocate } from '../common/memory.as'

/** Added to a result that was not fixed beforehand. */
const RANDOM: u32 = 2

const oneFactor = memory.data(4, 4)

/** Also the number of rows before it. */
let scratch: u32 = 0
/** A byte for each row, zero between calls. */
let marks: usize = 0

/** Returns whether there was room. */
export function setUp(qubits: u32): bool {
  scratch = 2 * qubits
  marks = allocate(scratch)
  return marks != 0 && allocateRows(scratch + 1, qubits)
}

export function resetAll(): void {
  for (let row: u32 = 0; row < scratch; row++) {
    clearRow(row)
    flipBit(row, row >> 1, row & 1)
  }
}

export function applyGate(address: usize, targets: usize, count: u32): void {
  const plan = changetype<GatePlan>(address)
  for (let group = targets, end = targets + 4 * count; group < end; group += 4 * plan.arity) {
    for (let i: u32 = 0; i < plan.stepCount; i++) {
      const step = plan.step(i)
      if (step.exchanges) exchange(rowIndex(group, step.to), rowIndex(group, step.from))
      else multiply(rowIndex(group, step.to), rowIndex(group, step.from))
    }
    for (let row: u32 = 0, powers = plan.powers; powers != 0; row++, powers >>= 2)
      addPower(rowIndex(group, row), powers)
  }
}

export function applyPauli(qubit: u32, pauli: u32): void {
  addPower(2 * qubit, pauli & 2)
  addPower(2 * qubit + 1, 2 * (pauli & 1))
}

/** Leaves the product's row in scratch. */
function multiplyOut(factors: usize, count: u32): void {
  clearRow(scratch)
  for (let at = factors; at < factors + 4 * count; at += 4) {
    const factor = load<u32>(at)
    if (factor & 1) multiply(scratch, 2 * (factor >> 2))
    if (factor & 2) multiply(scratch, 2 * (factor >> 2) + 1)
    // Y = i·X·Z.
    addPower(scratch, u32((factor & 3) == 3))
  }
}

/** The result that measuring a product would give, or RANDOM. */
export function peek(factors: usize, count: u32): u32 {
  multiplyOut(factors, count)
  return firstX(scratch) < 0 ? powerOf(scratch) >> 1 : RANDOM
}

/** Marks the rows of the X and Z operators that anticommute with a product. */
function markAnticommuting(factors: usize, count: u32): void {
  for (let at = factors; at < factors + 4 * count; at += 4) {
    const factor = load<u32>(at)
    store<u8>(marks + 2 * (factor >> 2), factor & 2)
    store<u8>(marks + 2 * (factor >> 2), factor & 1, 1)
  }
}

/**
 * With the product's row P in scratch, and X or Y in it at the pivot, G = ±P·Z_pivot squares to −1, and (1 + G)/√2
 * takes |0…0⟩ to its projection on ±P. Putting that Clifford before U multiplies by G each row that anticommutes
 * with G: those that anticommute with just one of Z_pivot and P. No column is ever rewritten, so nothing is transposed.
 */
function project(factors: usize, count: u32, pivot: u32, result: u32): void {
  flipBit(scratch, pivot, 1)
  addPower(scratch, 2 * result)
  markAnticommuting(factors, count)
  const word = i16x8.splat(i16(pivot >> 7))
  for (let first: u32 = 0; first < scratch; first += 8) {
    const started = i16x8.le_s(v128.load(starts + 2 * first), word)
    const spanning = v128.and(started, i16x8.gt_s(v128.load(ends + 2 * first), word))
    for (let rest = i16x8.bitmask(spanning); rest != 0; rest &= rest - 1) {
      const row = first + ctz(rest)
      if (hasX(row, pivot) && row != scratch && load<u8>(marks + row) == 0) multiply(row, scratch)
    }
  }
  for (let at = factors; at < factors + 4 * count; at += 4) {
    for (let row = 2 * (load<u32>(at) >> 2), end = row + 2; row < end; row++) {
      if (load<u8>(marks + row) != 0 && !hasX(row, pivot)) multiply(row, scratch)
      store<u8>(marks + row, 0)
    }
  }
}

/** Returns the fixed result, or RANDOM + `choice` after collapsing to that. */
export function measure(factors: usize, count: u32, choice: u32): u32 {
  multiplyOut(factors, count)
  const pivot = firstX(scratch)
  if (pivot < 0) return powerOf(scratch) >> 1
  project(factors, count, pivot, choice)
  return RANDOM + choice
}

export function measureQubit(qubit: u32, basis: u32, choice: u32): u32 {
  store<u32>(oneFactor, 4 * qubit + basis)
  return measure(oneFactor, 1, choice)
}

/** The Pauli code on a qubit of the stabilizer U·Z_generator·U†, read from what that anticommutes with. */
export function stabilizerPauli(generator: u32, qubit: u32): u32 {
  return u32(hasX(2 * qubit + 1, generator)) + 2 * u32(hasX(2 * qubit, generator))
}

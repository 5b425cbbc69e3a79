// Multiplies neighbouring matrices together wherever one pass then costs no more than several.
import { type Action, type MatrixAction, matrixAction, touchedBits } from './actions.js'
import { bitsIn, countBits } from './bits.js'
import { identityMatrix, leftMultiply } from './matrices.js'
import { costOf } from './sweeps.js'

/** What a pass costs however little it computes. It also lets a run grow through a step that only breaks even. */
const PASS_CYCLES = 0.75

interface Slot {
  action: Action | undefined
  cost: number
}

const isPlain = (action: Action | undefined): action is MatrixAction =>
  action?.kind === 'matrix' && action.controlMask === 0

function product(parts: readonly MatrixAction[], mask: number): MatrixAction {
  const bits = bitsIn(mask)
  let matrix = identityMatrix(1 << bits.length)
  for (const part of parts)
    matrix = leftMultiply(
      part.matrix,
      part.bits.map((bit) => bits.indexOf(bit)),
      matrix,
    )
  return matrixAction(matrix, bits)
}

/** The product of earlier slots and a later action, if it is small and cheap enough. */
function worthwhileProduct(
  earlier: readonly Slot[],
  later: Slot,
  maxBits: number,
): Pick<Slot, 'action' | 'cost'> | undefined {
  const parts = [...earlier, later].map(({ action }) => action)
  if (earlier.length === 0 || !parts.every(isPlain)) return undefined
  const mask = parts.reduce((union, part) => union | touchedBits(part), 0)
  if (countBits(mask) > maxBits) return undefined
  const action = product(parts, mask)
  const cost = costOf(action)
  return cost <= earlier.reduce((sum, slot) => sum + slot.cost + PASS_CYCLES, later.cost) ? { action, cost } : undefined
}

export function fuse(actions: readonly Action[], maxBits: number): Action[] {
  const slots: Slot[] = []
  const latest: (Slot | undefined)[] = []
  const isLatestOnItsBits = (slot: Slot): boolean =>
    bitsIn(touchedBits(slot.action as Action)).every((bit) => latest[bit] === slot)
  for (const action of actions) {
    const slot: Slot = { action, cost: costOf(action) }
    const bits = bitsIn(touchedBits(action))
    const before = [...new Set(bits.map((bit) => latest[bit]))]
    const joined =
      before.length === 1 && before[0] !== undefined ? worthwhileProduct([before[0]], slot, maxBits) : undefined
    if (joined !== undefined) {
      Object.assign(before[0] as Slot, joined)
      continue
    }
    // An earlier action with nothing after it on any of its bits can wait until now.
    const movable = before.filter((earlier): earlier is Slot => earlier !== undefined && isLatestOnItsBits(earlier))
    for (const chosen of movable.length > 1 ? [movable, ...movable.map((one) => [one])] : [movable]) {
      const fused = chosen.every((earlier) => earlier.action !== undefined)
        ? worthwhileProduct(chosen, slot, maxBits)
        : undefined
      if (fused === undefined) continue
      Object.assign(slot, fused)
      for (const earlier of chosen) earlier.action = undefined
    }
    slots.push(slot)
    for (const bit of bitsIn(touchedBits(slot.action as Action))) latest[bit] = slot
  }
  return slots.flatMap(({ action }) => action ?? [])
}

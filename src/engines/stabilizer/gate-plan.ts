// Turns a row of the gate table into steps on bit rows, in the layout of src/kernels/common/gate-plan.as.ts.
import { cliffordAction, inverseGate } from '../../circuit/clifford-action.js'
import type { CliffordGateName } from '../../circuit/gates.js'

type Step = readonly [to: number, from: number, exchanges: 0 | 1]

/** No plan is longer: a header, and at most four steps for each row. */
export const MOST_PLAN_WORDS = 3 + 16 * 3

/** Steps after which each row is the sum of the old rows in its mask: Gaussian elimination, run backwards. */
function stepsFor(wanted: readonly number[]): Step[] {
  const masks = [...wanted]
  const steps: Step[] = []
  for (let row = 0; row < masks.length; row++) {
    const pivot = masks.findIndex((mask, other) => other >= row && (mask >> row) & 1)
    if (pivot !== row) {
      ;[masks[row], masks[pivot]] = [masks[pivot], masks[row]]
      steps.push([row, pivot, 1])
    }
    for (let other = 0; other < masks.length; other++) {
      if (other === row || ((masks[other] >> row) & 1) === 0) continue
      masks[other] ^= masks[row]
      steps.push([other, row, 0])
    }
  }
  return steps.reverse()
}

const rowsOf = (gate: CliffordGateName): number[] => (cliffordAction(gate).arity === 1 ? [0, 1] : [0, 1, 2, 3])

/** On how many qubits the first Pauli has a Z part and the second an X part. */
const crossings = (a: number, b: number): number => ((a >> 1) & b & 1) + ((a >> 3) & (b >> 2) & 1)

/** Moves frames forwards through a gate. Signs do not matter to them, so a Pauli gate has no plan. */
export function framePlan(gate: CliffordGateName): number[] | undefined {
  const { arity, images } = cliffordAction(gate)
  const rows = rowsOf(gate)
  const steps = stepsFor(
    rows.map((to) => rows.reduce((mask, from) => mask | (((images[1 << from] >> to) & 1) << from), 0)),
  )
  return steps.length === 0 ? undefined : [arity, 0, steps.length, ...steps.flat()]
}

/** Replaces the inverse tableau's row of each operator Q by that of gate†·Q·gate. */
export function tableauPlan(gate: CliffordGateName): number[] {
  const { arity, images, signs } = cliffordAction(inverseGate(gate))
  const steps = stepsFor(rowsOf(gate).map((row) => images[1 << row]))
  const reached = rowsOf(gate).map((row) => ({ pauli: 1 << row, power: 0 }))
  for (const [to, from, exchanges] of steps) {
    const [a, b] = [reached[to], reached[from]]
    if (exchanges) [reached[to], reached[from]] = [b, a]
    else reached[to] = { pauli: a.pauli ^ b.pauli, power: a.power + b.power + 2 * crossings(a.pauli, b.pauli) }
  }
  const powers = reached.reduce(
    (packed, { pauli, power }, row) =>
      packed | (((2 * signs[1 << row] + crossings(pauli, pauli) - power) & 3) << (2 * row)),
    0,
  )
  return [arity, powers, steps.length, ...steps.flat()]
}

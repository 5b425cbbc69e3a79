import { caveatsInForce } from '../circuit/caveats.js'
import type { Circuit, GateInstruction, Instruction } from '../circuit/circuit.js'
import { fail } from '../core/errors.js'
import { Numbering } from './numbering.js'
import { operationsOf } from './operations.js'
import type { Block, Lookup, Loop, Operation, PauliProduct, Program, RotationChoice } from './program.js'
import { blockOf, resultCount } from './walk.js'

interface Totals {
  /** Results so far, on the first pass through the loops now open, where a look-back has least to reach. */
  results: number
  observableCount: number
  sweepBitCount: number
  maxLookback: number
}

function noteClassicalTargets({ gate, targets, line }: GateInstruction, totals: Totals): void {
  for (let i = 0; i < targets.length; i++) {
    const target = targets[i]
    if (typeof target === 'number') continue
    if (target.kind === 'sweep') totals.sweepBitCount = Math.max(totals.sweepBitCount, target.bit + 1)
    if (target.kind !== 'record') continue
    if (target.lookback > totals.results) {
      const message = `${gate} looks back to rec[-${target.lookback}], before the first measurement: the record holds ${totals.results} so far`
      fail('InvalidInput', message, { line })
    }
    totals.maxLookback = Math.max(totals.maxLookback, target.lookback)
  }
}

/** Adds a `LOOKUP` row to the table just before it, if that reads the same results and lacks the row. */
function joinsTable(previous: Operation | Loop | undefined, row: Lookup): boolean {
  if (previous?.kind !== 'lookup' || previous.lookbacks.join() !== row.lookbacks.join()) return false
  const [[value, product]] = row.table
  if (previous.table.has(value)) return false
  ;(previous.table as Map<number, PauliProduct>).set(value, product)
  return true
}

function compileBlock(instructions: readonly Instruction[], numbering: Numbering, totals: Totals): Block {
  const steps: (Operation | Loop)[] = []
  for (let i = 0; i < instructions.length; i++) {
    const item = instructions[i]
    if (item.kind === 'repeat') {
      const body = compileBlock(item.body, numbering, totals)
      if (item.count * body.unrolledLength > Number.MAX_SAFE_INTEGER) {
        fail('LimitExceeded', 'this REPEAT block unrolls to more than the limit of 2^53 operations', {
          line: item.line,
        })
      }
      totals.results += (item.count - 1) * body.measurementCount
      steps.push({ kind: 'loop', count: item.count, body, tag: item.tag, line: item.line })
      continue
    }
    if (item.gate === 'OBSERVABLE_INCLUDE') totals.observableCount = Math.max(totals.observableCount, item.args[0] + 1)
    if (item.gate === 'DETECTOR' || !numbering.arePlain(item.targets)) noteClassicalTargets(item, totals)
    const operations = operationsOf(item, numbering)
    for (let k = 0; k < operations.length; k++) {
      const operation = operations[k]
      totals.results += resultCount(operation)
      if (operation.kind !== 'lookup' || !joinsTable(steps.at(-1), operation)) steps.push(operation)
    }
  }
  return blockOf(steps)
}

/** With `registerSize`, qubits keep their indices, for a run on a register of that many. */
export function compile(circuit: Circuit, registerSize?: number): Program {
  if (circuit?._tag !== 'Circuit')
    fail('InvalidInput', 'expected a circuit; parse or build one first, and unwrap the result')
  const numbering = new Numbering(circuit.instructions, registerSize)
  const { qubitIds } = numbering
  const totals: Totals = { results: 0, observableCount: 0, sweepBitCount: 0, maxLookback: 0 }
  const body = compileBlock(circuit.instructions, numbering, totals)
  const { observableCount, sweepBitCount, maxLookback } = totals
  const program = { ...body, qubitCount: qubitIds.length, qubitIds, observableCount, sweepBitCount, maxLookback }
  const caveats = caveatsInForce(circuit)
  return caveats.length === 0 ? program : { ...program, caveats }
}

/** The program with the user's reading of its rotations, which every later stage then shares. */
export const withRotations = (program: Program, rotations: RotationChoice | undefined): Program =>
  rotations === undefined ? program : { ...program, rotations }

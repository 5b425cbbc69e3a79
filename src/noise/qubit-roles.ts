// Which qubits of a circuit hold data, for noise that comes once a round.
import { type GateInstruction, type Instruction, qubitOf, type Target } from '../circuit/circuit.js'
import { GATES } from '../circuit/gates.js'
import { applicationsOf } from '../circuit/products.js'
import { takesNoise } from './circuit-model.js'

export const qubitsIn = (targets: readonly Target[]): number[] => [
  ...new Set(targets.map(qubitOf).filter((qubit) => qubit !== undefined)),
]

function forEachGate(
  instructions: readonly Instruction[],
  passes: number,
  visit: (gate: GateInstruction) => void,
): void {
  for (let pass = 0; pass < passes; pass++) {
    for (const item of instructions) {
      // A second pass shows what follows the end of a loop's body; inner loops need no more than one.
      if (item.kind === 'repeat') forEachGate(item.body, passes > 1 ? 1 : Math.min(item.count, 2), visit)
      else if (takesNoise(item.gate)) visit(item)
    }
  }
}

/** All qubits in use, and those among them that are measured alone only at the end, without a reset. */
export function classifyQubits(instructions: readonly Instruction[]): { all: number[]; data: number[] } {
  const all = new Set<number>()
  const ancillas = new Set<number>()
  let measured: number[] = []
  forEachGate(instructions, 1, (gate) => {
    const { category, resets } = GATES[gate.gate]
    for (const qubits of applicationsOf(gate).map(qubitsIn)) {
      for (const qubit of qubits) all.add(qubit)
      if (resets) ancillas.add(qubits[0])
      else if (qubits.length === 1 && category === 'measurement') measured.push(qubits[0])
      else if (qubits.length > 1) {
        for (const qubit of measured) ancillas.add(qubit)
        measured = []
      }
    }
  })
  const sorted = [...all].sort((a, b) => a - b)
  return { all: sorted, data: sorted.filter((qubit) => !ancillas.has(qubit)) }
}

// Numbers the qubits in use from 0, and turns lists into arrays. Instructions that share a list, as the parser's do,
// share its array too, so a circuit written out round by round costs little more than a loop.
import { type GateInstruction, type Instruction, qubitOf, type Target } from '../circuit/circuit.js'
import { fail } from '../core/errors.js'

/** Whether an instruction does nothing, so that its qubits are not in use. */
export const isInert = ({ gate }: GateInstruction): boolean =>
  gate === 'TICK' || gate === 'SHIFT_COORDS' || gate === 'QUBIT_COORDS' || gate === 'I_ERROR' || gate === 'II_ERROR'

const isPlain = (target: Target): boolean => typeof target === 'number'

function lookUpEach(qubits: Uint32Array, places: Uint32Array): void {
  for (let i = 0; i < qubits.length; i++) qubits[i] = places[qubits[i]]
}

/** The qubits of one circuit. */
export class Numbering {
  /** The circuit's index of each of the program's qubits. */
  readonly qubitIds: Uint32Array
  /** By the circuit's index: at first 1 for a qubit in use, and then the program's index. */
  private places = new Uint32Array(16)
  private readonly used: number[] = []
  /** The lists that hold plain qubits alone. */
  private readonly plainLists = new Map<readonly Target[], Uint32Array>()
  private readonly lookbackLists = new Map<readonly Target[], Uint32Array>()

  /** With `registerSize`, qubits keep their indices. */
  constructor(instructions: readonly Instruction[], registerSize?: number) {
    this.collect(instructions)
    const used = new Uint32Array(this.used).sort()
    if (registerSize !== undefined && used[used.length - 1] >= registerSize) {
      fail('InvalidInput', `the circuit acts on qubit ${used.at(-1)}, but there are only ${registerSize} qubits`)
    }
    this.qubitIds = registerSize === undefined ? used : new Uint32Array(registerSize).map((_, qubit) => qubit)
    for (let i = 0; i < used.length; i++) this.places[used[i]] = registerSize === undefined ? i : used[i]
    for (const qubits of this.plainLists.values()) lookUpEach(qubits, this.places)
  }

  private collect(instructions: readonly Instruction[]): void {
    for (let i = 0; i < instructions.length; i++) {
      const item = instructions[i]
      if (item.kind === 'repeat') this.collect(item.body)
      else if (item.gate !== 'DETECTOR' && item.gate !== 'MPAD' && !isInert(item)) {
        const { targets } = item
        if (this.plainLists.has(targets) || !this.noteQubits(targets)) continue
        this.plainLists.set(targets, new Uint32Array(targets as readonly number[]))
      }
    }
  }

  /** Returns whether all the targets are plain qubits. */
  private noteQubits(targets: readonly Target[]): boolean {
    let arePlain = true
    for (let i = 0; i < targets.length; i++) {
      const target = targets[i]
      if (typeof target !== 'number') arePlain = false
      const qubit = typeof target === 'number' ? target : qubitOf(target)
      if (qubit !== undefined && (qubit >= this.places.length || this.places[qubit] === 0)) this.addQubit(qubit)
    }
    return arePlain
  }

  private addQubit(qubit: number): void {
    if (qubit >= this.places.length) {
      const larger = new Uint32Array(2 * qubit)
      larger.set(this.places)
      this.places = larger
    }
    this.places[qubit] = 1
    this.used.push(qubit)
  }

  /** From the circuit's index of a qubit to the program's. */
  of(qubit: number): number {
    return this.places[qubit]
  }

  /** Whether the targets are plain qubits alone. */
  arePlain(targets: readonly Target[]): boolean {
    return this.plainLists.has(targets) || targets.every(isPlain)
  }

  /** The array of a list of plain qubits that an instruction in use has. */
  known(targets: readonly Target[]): Uint32Array | undefined {
    return this.plainLists.get(targets)
  }

  /** Each of the targets names a qubit. */
  qubits(targets: readonly Target[]): Uint32Array {
    return this.plainLists.get(targets) ?? new Uint32Array(targets.map((target) => this.of(qubitOf(target) as number)))
  }

  /** The look-backs among the targets. */
  lookbacks(targets: readonly Target[]): Uint32Array {
    const known = this.lookbackLists.get(targets)
    if (known !== undefined) return known
    const found: number[] = []
    for (let i = 0; i < targets.length; i++) {
      const target = targets[i]
      if (typeof target !== 'number' && target.kind === 'record') found.push(target.lookback)
    }
    const lookbacks = new Uint32Array(found)
    this.lookbackLists.set(targets, lookbacks)
    return lookbacks
  }
}

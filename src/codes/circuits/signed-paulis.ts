// Pauli strings with signs, as Clifford gates move them. A code keeps its operators up to phase; circuits cannot.
import type { Matrix } from '../../algebra/matrix.js'
import { quditCount, toSparsePaulis } from '../../algebra/pauli.js'
import { cliffordAction } from '../../circuit/clifford-action.js'
import type { CliffordGateName } from '../../circuit/gates.js'
import { AXIS_OF, productPhase } from '../../circuit/pauli-code.js'
import { fail } from '../../core/errors.js'

/** i^power times one Pauli code on each qubit. Mutable. */
export interface SignedPauli {
  readonly codes: Uint8Array
  power: number
}

/** Synthesis and logical actions take time cubic in the qubits. */
const MAX_SYNTHESIS_QUBITS = 4096

export function signedRows(operators: Matrix): SignedPauli[] {
  const n = quditCount(operators)
  if (n > MAX_SYNTHESIS_QUBITS)
    fail('LimitExceeded', `encoders and logical gates take codes of at most ${MAX_SYNTHESIS_QUBITS} qubits, not ${n}`)
  return toSparsePaulis(operators).map((factors) => {
    const codes = new Uint8Array(n)
    for (const [qubit, letter] of factors) codes[qubit] = AXIS_OF[letter]
    return { codes, power: 0 }
  })
}

export const copyOf = ({ codes, power }: SignedPauli): SignedPauli => ({ codes: codes.slice(), power })

/** `target` becomes `target · factor`. */
export function multiplyBy(target: SignedPauli, factor: SignedPauli): void {
  let power = target.power + factor.power
  for (let qubit = 0; qubit < factor.codes.length; qubit++) {
    power += productPhase(target.codes[qubit], factor.codes[qubit])
    target.codes[qubit] ^= factor.codes[qubit]
  }
  target.power = power & 3
}

export function anticommute(a: SignedPauli, b: SignedPauli): boolean {
  let parity = 0
  for (let qubit = 0; qubit < a.codes.length; qubit++) parity ^= productPhase(a.codes[qubit], b.codes[qubit]) & 1
  return parity === 1
}

/** Each P becomes U·P·U†, for the gate on each target or pair in turn. */
export function conjugateAll(paulis: readonly SignedPauli[], gate: CliffordGateName, targets: ArrayLike<number>): void {
  const { arity, images, signs } = cliffordAction(gate)
  for (const pauli of paulis) {
    const { codes } = pauli
    for (let i = 0; i < targets.length; i += arity) {
      const before = codes[targets[i]] | (arity === 2 ? codes[targets[i + 1]] << 2 : 0)
      codes[targets[i]] = images[before] & 3
      if (arity === 2) codes[targets[i + 1]] = images[before] >> 2
      pauli.power ^= 2 * signs[before]
    }
  }
}

/** The group of some commuting Paulis. One that depends on earlier ones takes its sign from them. */
export class StabilizerGroup {
  /** The independent ones, as given. */
  readonly generators: SignedPauli[] = []
  private readonly echelon: { readonly row: SignedPauli; readonly qubit: number; readonly bit: number }[] = []

  constructor(paulis: readonly SignedPauli[]) {
    for (const pauli of paulis) {
      const row = this.reduce(pauli)
      const qubit = row.codes.findIndex((code) => code !== 0)
      if (qubit < 0) continue
      this.generators.push(pauli)
      this.echelon.push({ row, qubit, bit: row.codes[qubit] & -row.codes[qubit] })
    }
  }

  private reduce(pauli: SignedPauli): SignedPauli {
    const rest = copyOf(pauli)
    for (const { row, qubit, bit } of this.echelon) if (rest.codes[qubit] & bit) multiplyBy(rest, row)
    return rest
  }

  /** The k for which a Pauli is i^k times a member, if there is one. */
  powerOf(pauli: SignedPauli): number | undefined {
    const { codes, power } = this.reduce(pauli)
    return codes.every((code) => code === 0) ? power : undefined
  }
}

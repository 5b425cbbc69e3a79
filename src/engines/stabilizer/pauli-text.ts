import type { PauliLetter } from '../../circuit/circuit.js'
import { AXIS_OF, type Axis } from '../../circuit/pauli-code.js'
import { multiplyOut, type PauliTarget } from '../../circuit/products.js'
import type { PauliProduct } from '../../compile/program.js'
import { fail } from '../../core/errors.js'
import { quote } from '../../core/suggest.js'

const factor = (letter: string, qubit: number): PauliTarget => ({
  kind: 'pauli',
  pauli: letter as PauliLetter,
  qubit,
  inverted: false,
})

/** Reads `-XZ_Y`, with a letter for each qubit from 0, or `-X0*Z1*Y3`. */
export function parseProduct(text: string, qubitCount: number): PauliProduct {
  if (typeof text !== 'string') fail('InvalidInput', 'a Pauli product is text, such as "XZ_Y" or "X0*Z1*Y3"')
  const signed = text.trim().toUpperCase()
  const body = signed.replace(/^[+-]/, '')
  const factors = /^[IXYZ_]+$/.test(body)
    ? [...body].flatMap((letter, qubit) => (letter in AXIS_OF ? [factor(letter, qubit)] : []))
    : body.split('*').map((term) => {
        const match = /^([XYZ])(\d+)$/.exec(term.trim())
        if (match === null) fail('ParseError', `${quote(text)} is not a Pauli product such as "XZ_Y" or "X0*Z1*Y3"`)
        return factor(match[1], Number(match[2]))
      })
  const outside = factors.find(({ qubit }) => qubit >= qubitCount)
  if (outside !== undefined) {
    fail('InvalidInput', `${quote(text)} acts on qubit ${outside.qubit}, but the tableau has ${qubitCount} qubits`)
  }
  const { paulis, power } = multiplyOut(factors)
  if (power % 2 === 1) fail('InvalidInput', `${quote(text)} is not Hermitian`)
  return {
    qubits: [...paulis.keys()],
    paulis: [...paulis.values()] as Axis[],
    negated: (power === 2) !== (signed[0] === '-'),
  }
}

// The Steane code as a memory: depolarising noise on the data, six checks through one ancilla, and corrections from
// a table. The same circuit is sampled on frames, and solved exactly on a density matrix.
import { Circuit, unwrap } from '../../src/index.js'

const { gate, lookup, pauli, rec, repeat } = Circuit

export const PLAQUETTES = [
  [0, 1, 2, 3],
  [1, 2, 4, 5],
  [2, 3, 5, 6],
]
const DATA = [0, 1, 2, 3, 4, 5, 6]
const ANCILLA = 7

const xCheck = (qubits: readonly number[]): Circuit.Piece => [
  gate('H', [ANCILLA]),
  gate(
    'CX',
    qubits.flatMap((qubit) => [ANCILLA, qubit]),
  ),
  gate('H', [ANCILLA]),
  gate('MR', [ANCILLA]),
]

const zCheck = (qubits: readonly number[]): Circuit.Piece => [
  gate(
    'CX',
    qubits.flatMap((qubit) => [qubit, ANCILLA]),
  ),
  gate('MR', [ANCILLA]),
]

const syndromeOf = (qubit: number): number =>
  PLAQUETTES.reduce((bits, plaquette, i) => bits + (plaquette.includes(qubit) ? 2 ** i : 0), 0)

const correct = (letter: 'X' | 'Z'): Circuit.Piece =>
  lookup({
    results: [rec(-3), rec(-2), rec(-1)],
    table: Object.fromEntries(DATA.map((qubit) => [syndromeOf(qubit), [pauli(letter, qubit)]])),
  })

const cycle = [PLAQUETTES.map(xCheck), correct('Z'), PLAQUETTES.map(zCheck), correct('X')]

/** A noiseless cycle prepares logical 0. The observable is the logical value after the noisy ones. */
export const steaneMemory = (p: number, cycles: number): Circuit.Circuit =>
  unwrap(
    Circuit.make([
      cycle,
      repeat(cycles, [gate('DEPOLARIZE1', DATA, p), cycle]),
      gate('M', [0, 1, 4]),
      gate('OBSERVABLE_INCLUDE', [rec(-3), rec(-2), rec(-1)], 0),
    ]),
  )

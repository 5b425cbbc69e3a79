import { describe, expect, it } from 'vitest'
import { codeAutomorphisms, TRANSVERSAL_GATES } from '../../../src/codes/circuits/automorphisms.js'
import { Circuit, Code, Pauli, Tableau, unwrap } from '../../../src/index.js'
import { errorOf } from '../../support/results.js'

const named = (spec: string) => unwrap(Code.named(spec))
const circuit = (text: string) => unwrap(Circuit.parse(text))

/** A tableau in which logical qubit i is maximally entangled with the spare qubit n + i, so it shows a whole logical action. */
function entangled(code: Code.Code) {
  const { n, k } = unwrap(Code.dimensions(code))
  const tableau = unwrap(Tableau.make({ qubits: n + k, seed: 1 }))
  const pairs = Array.from({ length: k }, (_, i) => [Circuit.gate('H', [n + i]), Circuit.gate('CX', [n + i, i])])
  unwrap(tableau.apply([pairs, unwrap(Code.encoder(code))]))
  return { tableau, n, k }
}

const onSpare = (letter: string, i: number, k: number) =>
  Array.from({ length: k }, (_, j) => (j === i ? letter : 'I')).join('')

describe('encoders', () => {
  it.each([
    'five-qubit',
    'steane',
    'shor',
    'c6',
    'golay',
    'toric:d=3',
    'bacon-shor:d=3',
    'surface:d=3,deformation=XY',
    'bb72',
  ])('give the stabilizers and logicals of %s', (spec) => {
    const code = named(spec)
    const { tableau, k } = entangled(code)
    for (const stabilizer of Pauli.print(unwrap(Code.stabilizers(code))))
      expect(unwrap(tableau.peek(stabilizer))).toBe(1)
    const { x, z } = unwrap(Code.logicals(code))
    for (const [letter, operators] of [
      ['X', x],
      ['Z', z],
    ] as const) {
      expect(Pauli.print(operators).map((logical, i) => unwrap(tableau.peek(logical + onSpare(letter, i, k))))).toEqual(
        Array(k).fill(1),
      )
    }
  })
})

describe('logical actions', () => {
  const action = (text: string, spec = 'steane') => Code.logicalAction(circuit(text))(named(spec))

  it("know Steane's transversal gates, signs included", () => {
    expect(unwrap(action('H 0 1 2 3 4 5 6'))).toEqual({ x: ['+Z'], z: ['+X'] })
    expect(unwrap(action('X 0 1 2 3 4 5 6'))).toEqual({ x: ['+X'], z: ['-Z'] })
  })

  it('refuse a circuit that leaves the code space, even by a sign', () => {
    for (const text of ['H 0', 'X 0']) expect(errorOf(action(text)).message).toContain('leaves the code space')
    expect(errorOf(action('M 0'))._tag).toBe('Unsupported')
  })
})

describe('transversal gates', () => {
  // 3·5! for the five-qubit code; 6·|GL(3,2)| for Steane; 6·4! for [[4,2,2]].
  it.each([
    ['five-qubit', 360n, 6],
    ['steane', 1008n, 6],
    ['c4', 144n, 36],
  ])('of %s come from %i automorphisms', (spec, order, count) => {
    expect(codeAutomorphisms(named(spec), TRANSVERSAL_GATES)).toMatchObject({ order, isComplete: true })
    expect(unwrap(Code.transversalGates()(named(spec))).all.length).toBe(count)
  })

  it.each(['five-qubit', 'steane', 'c4', 'c6', 'toric:d=3', 'bacon-shor:d=3', 'bb72'])(
    'of %s act as claimed on the tableau',
    (spec) => {
      const code = named(spec)
      const { all } = unwrap(Code.transversalGates()(code))
      expect(all.length).toBeGreaterThan(1)
      for (const { circuit: physical, action } of all.slice(-8)) {
        const { tableau, n, k } = entangled(code)
        unwrap(tableau.apply(physical))
        expect(
          Pauli.print(unwrap(Code.stabilizers(code))).filter((stabilizer) => unwrap(tableau.peek(stabilizer)) !== 1),
        ).toEqual([])
        unwrap(tableau.apply(unwrap(Circuit.inverse(unwrap(Code.encoder(code))))))
        for (const [letter, images] of [
          ['X', action.x],
          ['Z', action.z],
        ] as const) {
          expect(
            images.map((image, i) => unwrap(tableau.peek(image + 'I'.repeat(n - k) + onSpare(letter, i, k)))),
          ).toEqual(Array(k).fill(1))
        }
      }
    },
  )

  it('are found for a given logical gate, with the gates allowed', () => {
    const find = (text: string, options?: Code.TransversalOptions) =>
      unwrap(Code.transversalCircuit(circuit(text), options)(named('steane')))
    expect(unwrap(Code.logicalAction(find('SQRT_X 0') as Circuit.Circuit)(named('steane')))).toEqual({
      x: ['+X'],
      z: ['-Y'],
    })
    expect(find('H 0', { gates: ['S', 'SWAP'] })).toBeUndefined()
  })
})

import { describe, expect, it } from 'vitest'
import {
  gate,
  inverse,
  inverted,
  kraus,
  lookup,
  make,
  parse,
  pauli,
  print,
  product,
  rec,
  repeat,
  sweep,
  tagged,
  unitary,
} from '../../src/circuit/public.js'
import { unwrap } from '../../src/core/errors.js'
import { errorOf } from '../support/results.js'

const flip = [
  [0, 1],
  [1, 0],
]

describe('the builder', () => {
  it('builds every kind of target and block', () => {
    const circuit = make([
      unwrap(parse('H 0')),
      repeat(3, [
        gate('MPP', product([pauli('X', 0), pauli('Z', 1, { inverted: true })]), 0.01),
        gate('M', [inverted(1)], undefined),
      ]),
      tagged('note', gate('CX', [rec(-1), 0, sweep(2), 1])),
      lookup({ results: [rec(-2), rec(-1)], table: { 3: [pauli('Y', 1)] } }),
      unitary(flip, [1], { controls: [inverted(0)] }),
    ])
    expect(print(unwrap(circuit)).split('\n')).toEqual([
      'H 0',
      'REPEAT 3 {',
      '    MPP(0.01) X0*!Z1',
      '    M !1',
      '}',
      'CX[note] rec[-1] 0 sweep[2] 1',
      'LOOKUP(3) rec[-2] rec[-1] Y1',
      'UNITARY(0, 0, 1, 0, 1, 0, 0, 0) !0 1',
      '',
    ])
  })

  it('names the instruction at fault', () => {
    expect(errorOf(make([gate('H', [0]), repeat(2, [gate('H', [0]), gate('H', [0.5])])])).message).toMatch(
      /^instruction 2\.2: qubit index/,
    )
    expect(errorOf(make([gate('DETECTOR', [rec(1)])])).message).toContain('look-back')
  })

  it('refuses a matrix of the wrong size, where a target could pass for a control', () => {
    expect(errorOf(make([unitary(flip, [0, 1])])).message).toContain('does not fit')
    expect(errorOf(make([kraus([flip, flip], [0])])).message).toContain('not complete')
  })
})

describe('the inverse', () => {
  it('reverses instructions and targets, and inverts each gate', () => {
    const circuit = unwrap(parse('S 0 1\nREPEAT 2 {\nCXSWAP 0 1 1 2\nT 0\n}\nU3(0.1, 0.2, 0.3) 0\nSPP X0*Y1 Z2'))
    expect(print(unwrap(inverse(circuit)))).toBe(
      'SPP_DAG Z2 X0*Y1\nU3(-0.1, -0.3, -0.2) 0\nREPEAT 2 {\n    T_DAG 0\n    SWAPCX 1 2 0 1\n}\nS_DAG 1 0\n',
    )
  })

  it('refuses what is not unitary', () => {
    expect(errorOf(inverse(unwrap(parse('H 0\nM 0'))))).toMatchObject({ _tag: 'Unsupported', line: 2 })
  })
})

import { describe, expect, it } from 'vitest'
import { parseCircuit } from '../../src/circuit/parse.js'
import { compile } from '../../src/compile/compile.js'
import { attempt } from '../../src/core/errors.js'

const HEADS =
  'H|CNOT|M|M(0.1)|X_ERROR(1e-3)|X_ERROR(2)|X_ERROR()|DETECTOR|DETECTOR(1, -2.5,0)|DETECTOR(01)|MPAD|TICK|NO|REPEAT'
const TARGETS =
  '| | 0| 0 1 | 1 1| 007 2|  3 4| 16777216| 99999999999| rec[-1]| rec[-0]| rec[-01] rec[-2]| rec[-16777216]'

describe('plain lines', () => {
  it('read as they do with a comment, which sends them to the full parser, and again when repeated', () => {
    for (const head of HEADS.split('|')) {
      for (const targets of TARGETS.split('|')) {
        const read = (ending) => attempt(() => parseCircuit(`${head}${targets}${ending}\n`.repeat(2)))
        expect(read(''), head + targets).toEqual(read(' #'))
      }
    }
  })

  it('are checked again where another gate asks more of the same targets', () => {
    for (const text of [
      'H 1 1;CX 1 1',
      'CX rec[-1] rec[-2]',
      'CZ rec[-1] rec[-2];SWAP rec[-1] rec[-2]',
      'H 2;MPAD 2',
      'H 1;X_ERROR(2) 1',
    ]) {
      const lines = text.split(';')
      expect(attempt(() => parseCircuit(lines.join('\n'))).left?.line, text).toBe(lines.length)
    }
  })

  it('compile alike when gates of different kinds share their targets', () => {
    const lines = ['CX 9 4', 'X_ERROR(0.1) 9 4', 'X_ERROR(0.2) 9 4', 'M 9 4', 'MPAD 0 1', 'I_ERROR 0 1', 'H 0 1']
    const program = (ending) => compile(parseCircuit([...lines, ...lines].map((line) => line + ending).join('\n')))
    expect(program('')).toEqual(program(' #'))
    expect([...program('').qubitIds]).toEqual([0, 1, 4, 9])
    expect(program('').steps.slice(1, 3)).toMatchObject([
      { targets: Uint32Array.of(3, 2), probabilities: Float64Array.of(0.9, 0.1, 0, 0) },
      { targets: Uint32Array.of(3, 2), probabilities: Float64Array.of(0.8, 0.2, 0, 0) },
    ])
  })
})

import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import * as Circuit from '../../src/circuit/public.js'
import * as Program from '../../src/compile/public.js'
import { type Result, unwrap } from '../../src/core/errors.js'
import { randomCircuit } from '../support/random-circuit.js'
import { errorOf } from '../support/results.js'

const reprint = (source: string | Uint8Array) => Circuit.print(unwrap(Circuit.parse(source)))

function compiled(text: string): Result<unknown> {
  const circuit = Circuit.parse(text)
  return circuit._tag === 'Left' ? circuit : Program.compile()(circuit.right)
}

describe('circuit text', () => {
  it.each([
    ['cnot 0 1 # comment', 'CX 0 1\n'],
    ['MPP( 1e-3 ) x0 * !Y1\tZ2', 'MPP(0.001) X0*!Y1 Z2\n'],
    ['H[a\\Cb\\B * #c] 0', 'H[a\\Cb\\B * #c] 0\n'],
    ['REPEAT[t] 2 { M !0\n} CZ REC[-1] sweep[3]', 'REPEAT[t] 2 {\n    M !0\n}\nCZ rec[-1] sweep[3]\n'],
    ['QUBIT_COORDS(0.123456789012, -2) 7', 'QUBIT_COORDS(0.123456789012, -2) 7\n'],
    ['\n\n# only comments\n', ''],
  ])('reads %j', (text, expected) => expect(reprint(text)).toBe(expected))

  it('reads files as editors save them', () => {
    const text = 'H 0 # café\r\n\r\nM\t0'
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le')
    for (const bytes of [
      Buffer.from(`\uFEFF${text}`),
      utf16,
      utf16.subarray(2),
      Buffer.from(utf16).swap16(),
      Buffer.from(text, 'latin1'),
    ]) {
      expect(reprint(bytes)).toBe('H 0\nM 0\n')
    }
  })

  it.each([
    ['H 0\nHH 0', 2, 'unknown gate "HH"; did you mean "H"?'],
    ['CX 0 1 2', 1, 'even number of targets'],
    ['CX 1 1', 1, 'applied to 1 twice'],
    ['CCX 0 1 0', 1, 'applied to 0 twice'],
    ['\nX_ERROR(1.5) 0', 2, 'not between 0 and 1'],
    ['X_ERROR 0', 1, 'takes 1 argument'],
    ['X_ERROR(0,1) 0', 1, 'takes 1 argument'],
    ['X_ERROR (0.1) 0', 1, 'remove the space'],
    ['X_ERROR(0.1 0', 1, 'not closed'],
    ['R_X(1e999) 0', 1, 'finite'],
    ['PAULI_CHANNEL_1(0.5, 0.4, 0.2) 0', 1, 'more than 1'],
    ['M 0\nDETECTOR rec[-2]', 2, 'before the first measurement'],
    ['M 0\nREPEAT 5 {\nM 0\nDETECTOR rec[-3]\n}', 4, 'before the first measurement'],
    ['M 0\nDETECTOR rec[-0]', 2, 'at least 1'],
    ['M 0\nCX 0 rec[-1]', 2, 'cannot be what it acts on'],
    ['H 0\nREPEAT 2 {\nH 0', 2, 'never closed'],
    ['}', 1, 'closes no REPEAT'],
    ['REPEAT 0 {\n}', 1, 'at least 1'],
    ['MPP X0*Z0', 1, 'not Hermitian'],
    ['MPP X0*', 1, 'between two Pauli targets'],
    ['MPAD 2', 1, 'bits 0 and 1'],
    ['H !0', 1, 'plain qubits'],
    ['H -1', 1, 'expected a target'],
    ['H[\\q] 0', 1, 'escapes'],
    ['H 4000000000', 1, 'past the limit'],
    ['REPEAT 2 {\n'.repeat(100_000), 101, 'nested deeper'],
    ['REPEAT 1000000000 {\nREPEAT 1000000000 {\nM 0\n}\n}', 1, '2^53'],
    ['M 0\nLOOKUP(2) rec[-1] X0', 2, 'cannot spell'],
    ['UNITARY(1,0,1,0,0,0,1,0) 0', 1, 'not unitary'],
    ['KRAUS(1,0,0,0,0,0,0.5,0) 0', 1, 'not complete'],
  ])('names the line and cause of fault %#', (text, line, cause) => {
    expect(errorOf(compiled(text))).toMatchObject({ line, message: expect.stringContaining(cause) })
  })

  it('reads back what it prints', () => {
    const withoutLines = (text: string) =>
      JSON.stringify(unwrap(Circuit.parse(text)), (key, value) => (key === 'line' ? undefined : value))
    for (let seed = 0; seed < 50; seed++) {
      const text = randomCircuit(seed, { nonClifford: true, lookup: true })
      expect(withoutLines(reprint(text))).toBe(withoutLines(text))
    }
  })

  it('gives damaged text a program or an error with a line', () => {
    const junk = fc.oneof(
      fc.constantFrom(...'()[]{}*!#,.-e \n\\', 'REPEAT 2 {', 'rec[-1]', '99999999999', ''),
      fc.string({ unit: 'binary', maxLength: 2 }),
    )
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), junk), { minLength: 1, maxLength: 3 })
    const property = fc.property(fc.nat(), edits, (seed, changes) => {
      let text = randomCircuit(seed, { length: 6, nonClifford: true, lookup: true })
      for (const [at, cut, insert] of changes)
        text = text.slice(0, at % text.length) + insert + text.slice((at % text.length) + cut)
      const result = compiled(text)
      if (result._tag === 'Left') expect(result.left.line).toBeGreaterThan(0)
      else expect(reprint(reprint(text))).toBe(reprint(text))
    })
    fc.assert(property, { numRuns: Number(process.env.QECPIPE_FUZZ_RUNS ?? 1500) })
  })
})

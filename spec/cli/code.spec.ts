import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Code, Matrix, unwrap } from '../../src/index.js'
import { runCli, scratchFolder } from '../support/cli.js'

const HAMMING = '1 0 1 0 1 0 1\n0 1 1 0 0 1 1\n0 0 0 1 1 1 1\n'

function saved(contents: string | Uint8Array) {
  const path = join(scratchFolder(), 'input.txt')
  writeFileSync(path, contents)
  return path
}

describe('the code command', () => {
  const json = (...args: string[]) => JSON.parse(runCli(['code', '--json', '--exact_distance', ...args]).stdout)

  it('reads matrices and stabilizers as people save them', () => {
    const spreadsheet = Buffer.from(`\uFEFF${HAMMING.replaceAll(' ', ';').replaceAll('\n', '\r\n')}`, 'utf16le')
    expect(json('--hx', saved(HAMMING), '--hz', saved(spreadsheet))).toMatchObject({
      n: 7,
      k: 1,
      d: 3,
      d_is_exact: true,
    })
    expect(json('--stabilizers', saved('# five\n+xzzxi\n\nIXZZX\nX_XZZ\nZXIXZ'))).toMatchObject({ n: 5, k: 1, d: 3 })
  })

  it('names the line of a fault', () => {
    const ragged = saved('1 0 1\n1 1\n')
    expect(runCli(['code', '--hx', ragged, '--hz', ragged])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('input.txt, line 2'),
    })
    expect(runCli(['code', '--stabilizers', saved('XX\n\nZI\n')]).stderr).toMatch(/line 1.*line 3.*do not commute/)
  })
})

it('gives damaged code and matrix files a value or a typed error', () => {
  const code = unwrap(Code.named('surface:d=2,deformation=XY'))
  const samples = [
    [Code.print(code), Code.parse],
    [Code.printStabilizers(code), Code.parseStabilizers],
    [HAMMING, Matrix.parse],
    ['%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 1 1\n2 3 1\n', Matrix.parse],
    ['3 2\n1 2\n1 1 1\n2 1\n1\n1\n2\n1 2\n3 0\n', Matrix.parse],
  ] as const
  const junk = fc.constantFrom(...'019-.,;"[]{}X \n', '', '99999999999', 'null')
  const property = fc.property(
    fc.constantFrom(...samples),
    fc.nat(),
    fc.nat(3),
    junk,
    ([text, parse], at, cut, insert) => {
      const place = at % text.length
      expect(['Left', 'Right']).toContain(parse(text.slice(0, place) + insert + text.slice(place + cut))._tag)
    },
  )
  fc.assert(property, { numRuns: Number(process.env.QECPIPE_FUZZ_RUNS ?? 2000) })
})

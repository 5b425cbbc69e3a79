import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { attempt } from '../../src/core/errors.js'
import { printTableRows, readTable } from '../../src/formats/table.js'
import { errorOf } from '../support/results.js'

const read = (source: string | Uint8Array) =>
  readTable(source, ['max_shots', 'p']).rows.map((row) => [row.count('max_shots'), row.number('p')])

describe('readTable', () => {
  it.each([
    ['plain', 'max_shots,p\n1000,0.5\n'],
    ['reordered, with CRLF and no last newline', 'P, Max Shots\r\n0.5 , 1e3'],
    ['semicolons with decimal commas', 'sep=;\nmax_shots;p\n1.000;0,5\n;\n'],
    ['tabs with an empty column', 'max_shots\tnote\tp\n1,000\t\t5e-1\n'],
    ['a title, a comment and a repeated header', 'My "run\n\nmax_shots,p\n# note\n"1,000",.5\nmax_shots,p\n'],
    ['UTF-16', Buffer.from('\uFEFFmax_shots,p\n1000,0.5\n', 'utf16le')],
  ])('reads %s', (_, source) => {
    expect(read(source)).toEqual([[1000, 0.5]])
  })

  it.each([
    ['max_shots,p\n1,0.1\n1.000,0.5\n', 3, /no separator of thousands/],
    ['max_shots,p\n1,"1,234"\n', 2, /decimal point/],
    ['title\nmax_shots,p\n\n1,0,5\n', 4, /3 cells/],
    ['max_shots,p\n-1,0\n', 2, /whole number/],
    ['max_shots,p\n1,0\n1,"0\n2,0\n', 3, /quotation mark/],
    ['max_shots,q\n', 1, /columns p/],
    ['max_shots,p,P\n', 1, /twice/],
  ])('names the line and the cause in %j', (text, line, message) => {
    expect(errorOf(attempt(() => read(text)))).toMatchObject({ line, message: expect.stringMatching(message) })
  })

  it('gives a value or a typed error for any text', () => {
    const noise = fc.string({ unit: fc.constantFrom(...'01,;."#\t\n\r e-p') })
    fc.assert(fc.property(noise, (text) => '_tag' in attempt(() => read(`max_shots,p\n${text}`))))
  })
})

it('writes formulas as text, and reads them back', () => {
  const cells = ['=1+1', '@SUM(A1)', '-x', '+y', '-1.5', 'a,"b"']
  const text = printTableRows([['name'], ...cells.map((cell) => [cell])])
  expect(text).toBe(`name\n'=1+1\n'@SUM(A1)\n'-x\n'+y\n-1.5\n"a,""b"""\n`)
  expect(readTable(text, ['name']).rows.map((row) => row.text('name'))).toEqual(cells)
})

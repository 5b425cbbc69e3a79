import { expect, it } from 'vitest'
import { Matrix, unwrap } from '../../src/index.js'

it.each(['\n', '\r\n', ' \n'])('reads a tall alist of ours back when its lines end in %j', (end) => {
  const rows = [
    [1, 0],
    [0, 1],
    [1, 1],
  ]
  const text = unwrap(Matrix.print('alist')(unwrap(Matrix.fromRows(rows))))
  expect(unwrap(Matrix.toRows(unwrap(Matrix.parse(text.replaceAll('\n', end)))))).toEqual(rows)
})

it('says so when it takes a tall alist for one with its rows first', () => {
  const unpadded = '2 3\n2 2\n2 2\n1 1 2\n1 3\n2 3\n1\n2\n1 2\n'
  expect(unwrap(Matrix.parse(unpadded))).toMatchObject({ rowCount: 2, caveats: [{ kind: 'alist-order' }] })
  expect(unwrap(Matrix.parse(unpadded, { alistOrder: 'columns-first' })).rowCount).toBe(3)
})

const alistOf = (rows: string) => unwrap(Matrix.print('alist')(unwrap(Matrix.parse(rows.replaceAll(' ', '\n')))))
const unpadded = (rows: string) => alistOf(rows).replaceAll(' 0', '')

it.each([
  ['a wide one with independent checks', unpadded('1110 0111')],
  ['a wide, padded one with dependent checks', alistOf('1100 0111 1011')],
  ['a wide, regular one with dependent checks', alistOf('111000 100110 010101 001011')],
  ['a square, padded one', alistOf('110 110 011')],
  ['a circulant', alistOf('1100 0110 0011 1001')],
  ['a symmetric one', unpadded('111 100 100')],
  ['a tall, padded one of ours', alistOf('10 01 11')],
])('reads %s without a word', (_, text) => {
  expect(unwrap(Matrix.parse(text)).caveats).toBeUndefined()
})

it.each([
  // Rows first, it is four checks that leave a codeword.
  ['a wide one that lacks its padding and has dependent checks', unpadded('1100 0111 1011')],
  ['a square one whose transpose is another code', unpadded('110 110 011')],
  ['a regular one with its rows first', alistOf('1100 1010 1001 0110 0101 0011')],
])('says how it read %s', (_, text) => {
  expect(unwrap(Matrix.parse(text)).caveats).toMatchObject([{ kind: 'alist-order' }])
  expect(unwrap(Matrix.parse(text, { alistOrder: 'rows-first' })).caveats).toBeUndefined()
})

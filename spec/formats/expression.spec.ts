import fc from 'fast-check'
import { expect, it } from 'vitest'
import { attempt } from '../../src/core/errors.js'
import { parseExpression } from '../../src/formats/expression.js'
import { fileNameMetadata } from '../../src/formats/file-name.js'
import { errorOf } from '../support/results.js'

const scope = { m: { d: 5, p: 0.001, b: 'Z' }, coords: [2, 4, 0], index: 7, path: 'runs/0.25.stim' }
const evaluate = (text: string) => parseExpression(text, Object.keys(scope))(scope)

it.each([
  ["m['d'] == 5 and index >= 2", true],
  ['m.p * 2', 0.002],
  ['len(coords) > 3 and coords[3] != 0', false],
  ['coords[-1] == 0', true],
  ['1 < index < 7', false],
  ['-7 // 2 + -7 % 3', -2],
  ['-2 ** 2', -4],
  ['not index in (1, 2) and m.b not in ["X"]', true],
  ["m.get('r', 1) if coords else None", 1],
  ['0 or (3,)', [3]],
  ['max(coords) - min(1, 2)', 3],
  ["{'path': path, 'n': int(path.split('/')[-1].split('.')[1])}", { path: 'runs/0.25.stim', n: 25 }],
])('gives what Python does for %s', (text, value) => {
  expect(evaluate(text)).toEqual(value)
})

it.each([
  ['coords[3]', /no item 3/],
  ['m.constructor', /no key/],
  ['indx', /did you mean "index"/],
  ['open(path)', /unknown name/],
  ['path.upper()', /none of the methods/],
  ['m.b < 3', /cannot order/],
  ['1 / 0', /no finite number/],
  ['index = 3', /unexpected "="/],
  ['('.repeat(500), /nests/],
])('refuses %s', (text, message) => {
  expect(errorOf(attempt(() => evaluate(text))).message).toMatch(message)
})

it('gives a value or a typed error for any tokens', () => {
  const token = fc.constantFrom(
    ...'m coords path . get split d ( ) [ ] { } : , 1 "a" + - ** < in not if else len max'.split(' '),
  )
  fc.assert(
    fc.property(fc.array(token, { maxLength: 7 }), (tokens) => '_tag' in attempt(() => evaluate(tokens.join(' ')))),
    { numRuns: 2000 },
  )
})

it('reads metadata from a file name', () => {
  expect(fileNameMetadata('a=1/d=3,p=1e-3,b=Z.stim')).toEqual({ d: 3, p: 0.001, b: 'Z' })
  expect(fileNameMetadata('d=3,p=0.001')).toEqual({ d: 3, p: 0.001 })
  expect(fileNameMetadata('memory.stim')).toBeUndefined()
})

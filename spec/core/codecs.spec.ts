import * as t from 'io-ts'
import { describe, expect, it } from 'vitest'
import { checked, optional, options, probability, seed, wholeNumber, withDefault } from '../../src/core/codecs.js'
import { parseNamedSpec, printNamedSpec } from '../../src/core/named-spec.js'

const codec = options({ maxShots: withDefault(wholeNumber(1), 10), seed: optional(seed), rates: t.array(probability) })

describe('options', () => {
  it('fills in defaults', () => expect(checked(codec, { rates: [] }, 'run')).toEqual({ maxShots: 10, rates: [] }))

  it.each([
    [{ rates: [0.1, 2] }, 'run: rates.1 must be a probability from 0 to 1, not 2'],
    [{ rates: [], maxShot: 5 }, 'run has no option "maxShot"; did you mean "maxShots"?'],
    [{ rates: [], seed: true }, 'run: seed must be a string or a number, not true'],
    [{}, 'run: rates is missing'],
    [null, 'run must be an object, not null'],
  ])('names the field at fault in %j', (value, message) => expect(() => checked(codec, value, 'run')).toThrow(message))
})

describe('named specs', () => {
  it('reads and prints keys and values', () => {
    const spec = parseNamedSpec('Relay_BP:max-iter=1e3, a=x^3+y,fast=TRUE')
    expect(spec).toEqual({ name: 'relay-bp', parameters: { maxIter: 1000, a: 'x^3+y', fast: true } })
    expect(printNamedSpec(spec)).toBe('relay-bp:max_iter=1000,a=x^3+y,fast=true')
  })

  it('refuses a repeated key or a bare value', () => {
    expect(() => parseNamedSpec('bp:max_iter=1,max-iter=2')).toThrow('given twice')
    expect(() => parseNamedSpec('bp:7')).toThrow('expected key=value')
  })
})

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { independentFlips } from '../../src/error-model/extraction/factor.js'

/** Sums over every subset of the flips. */
function casesOf(flips: ArrayLike<number>) {
  const possible = Array.from(flips, (_, g) => g).filter((g) => g > 0 && flips[g] > 0)
  const cases = new Float64Array(flips.length)
  for (let subset = 0; subset < 2 ** possible.length; subset++) {
    const sum = possible.reduce((x, g, i) => ((subset >> i) & 1 ? x ^ g : x), 0)
    cases[sum] += possible.reduce((p, g, i) => p * ((subset >> i) & 1 ? flips[g] : 1 - flips[g]), 1)
  }
  return cases
}

test('a product of flips is factored, and each case keeps its digits', () => {
  const chance = fc.constantFrom(0, 0, 0, 0, 1e-12, 3e-7, 0.001, 0.02, 0.1)
  const flips = fc.constantFrom(4, 8, 16).chain((size) => fc.array(chance, { minLength: size, maxLength: size }))
  fc.assert(
    fc.property(flips, (given) => {
      const cases = casesOf(given)
      const again = casesOf(independentFlips(cases) ?? [])
      for (const [g, p] of cases.entries()) expect(Math.abs(again[g] - p)).toBeLessThanOrEqual(1e-12 * p)
    }),
    { numRuns: 200 },
  )
})

test.each([
  [0, 0.9, 0.1, 0.02],
  [0, 0.5, 0.1, 0],
  [0, 0.5, 0.5, 0.5],
  [0, 0, 1, 0],
])('flips of %d, %d, %d and %d are found', (...flips) => {
  expect([...(independentFlips(casesOf(flips)) ?? [])]).toEqual(flips.map((p) => expect.closeTo(p, 13)))
})

test.each([
  [0.1, 0.2, 0],
  [1e-9, 1e-9, 0],
  [0.1, 1e-20, 0],
  [0.08, 0.18, 0.02 - 1e-11],
  [0.3, 0.3, 0.3],
  [0.5, 0.5, 1e-9],
])('X, Z and Y of %d, %d and %d are no product', (x, z, y) => {
  expect(independentFlips(Float64Array.of(Math.max(0, 1 - x - y - z), x, z, y))).toBeUndefined()
})

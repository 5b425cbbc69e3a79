import betaQuantile from '@stdlib/stats-base-dists-beta-quantile'
import { describe, expect, it } from 'vitest'
import { binomialInterval, perRoundRate } from '../../src/core/intervals.js'

describe('binomialInterval', () => {
  it.each([
    [1, 10],
    [5, 10],
    [9, 10],
    [3, 1e6],
    [1000, 1e5],
    [500_000, 1e6],
  ])('is the pair of beta quantiles at %d of %d', (errors, shots) => {
    const { low, high } = binomialInterval(errors, shots)
    expect(low / betaQuantile(0.025, errors, shots - errors + 1)).toBeCloseTo(1, 7)
    expect(high / betaQuantile(0.975, errors + 1, shots - errors)).toBeCloseTo(1, 7)
  })

  it.each([1, 1000, 2 ** 33, 1e15])('has the closed form at no errors, and at nothing else, in %d shots', (shots) => {
    const none = binomialInterval(0, shots)
    expect([none.rate, none.low]).toEqual([0, 0])
    expect(none.high / -Math.expm1(Math.log(0.025) / shots)).toBeCloseTo(1, 9)
    expect(binomialInterval(shots, shots)).toEqual({ rate: 1, low: expect.closeTo(0.025 ** (1 / shots), 9), high: 1 })
  })

  it('tends to the normal interval for billions of errors', () => {
    const { rate, low, high } = binomialInterval(2 ** 32, 2 ** 35)
    const halfWidth = 1.959964 * Math.sqrt((rate * (1 - rate)) / 2 ** 35)
    expect((high - low) / 2 / halfWidth).toBeCloseTo(1, 3)
  })

  it('knows nothing from no shots', () => {
    expect(binomialInterval(0, 0)).toEqual({ rate: 0, low: 0, high: 1 })
  })
})

describe('perRoundRate', () => {
  it.each([1e-18, 1e-6, 0.01, 0.2])('undoes the compounding of flips of chance %d', (flip) => {
    for (const observables of [1, 12]) {
      let odd = 0
      for (let round = 0; round < 3; round++) odd = odd * (1 - flip) + (1 - odd) * flip
      const anyOf = (p: number) => -Math.expm1(observables * Math.log1p(-p))
      expect(perRoundRate(anyOf(odd), 3, observables) / anyOf(flip)).toBeCloseTo(1, 9)
    }
  })

  it('rises over the whole range', () => {
    const rates = [0, 0.1, 0.5, 0.6, 0.99, 1].map((rate) => perRoundRate(rate, 10))
    expect(rates).toEqual(rates.toSorted((a, b) => a - b))
    expect([rates[0], rates[2], rates[5]]).toEqual([0, 0.5, 1])
  })
})

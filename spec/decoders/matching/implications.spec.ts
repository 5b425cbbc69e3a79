import { describe, expect, it } from 'vitest'
import { randomAt } from '../../../src/core/random.js'
import { columnOf } from '../../../src/core/sparse-columns.js'
import { correlatedMatchingFamily, matchingFamily } from '../../../src/decoders/matching/family.js'
import { corrected, failures, predictions, problemOf, sampleShot, surfaceMemory } from './graphs.js'
import { reweighter } from './reweighted.js'

describe.each([true, false])('correlated matching with fastPath=%s', (fastPath) => {
  it('lets an edge in a component with no observable decide the prediction, for that shot only', () => {
    const problem = problemOf('error(0.1) D0\nerror(0.02) D0 L0 ^ D1 D2\nerror(0.001) D1 D2\nerror(0.1) D3')
    const decoder = correlatedMatchingFamily.build(problem, { fastPath })
    expect(predictions(decoder, [[0], [0, 1, 2], [0, 3]])).toEqual([[], [0], []])
    expect([...(decoder.relevantDetectors ?? [])]).toEqual([1, 1, 1, 0])
    expect(predictions(matchingFamily.build(problem, { fastPath }), [[0, 1, 2]])).toEqual([[]])
  })

  it('finds a lightest correction under the weights that its first pass implies', () => {
    const problem = surfaceMemory(5, 0.01)
    const plain = matchingFamily.build(problem, { fastPath })
    const correlated = correlatedMatchingFamily.build(problem, { fastPath })
    const reweighted = reweighter(problem)
    const random = randomAt('second pass')
    for (let shot = 0; shot < 100; shot++) {
      const { events } = sampleShot(problem, random)
      const second = reweighted(corrected(plain, events).faults.map((e) => columnOf(plain.faults.detectors, e).join()))
      const correction = corrected(correlated, events)
      // Both number the edges in the order in which they first occur.
      const weight = correction.faults.reduce((sum, edge) => sum + Math.log(1 / second.probabilities[edge] - 1), 0)
      expect(correction.detectors).toEqual(events)
      expect(weight).toBeCloseTo(corrected(matchingFamily.build(second, { fastPath }), events).weight, 5)
      expect(predictions(correlated, [events])).toEqual([correction.observables])
    }
  })
})

// On this circuit, correlations take PyMatching's failures to 0.68 of what they were.
it('correlated matching fails less often than matching on a surface code', () => {
  const problem = surfaceMemory(7, 0.007)
  const random = randomAt('gain')
  const shots = Array.from({ length: 6000 }, () => sampleShot(problem, random))
  const [plain, correlated] = [matchingFamily, correlatedMatchingFamily].map((family) =>
    failures(family.build(problem, { fastPath: true }), shots),
  )
  expect(correlated).toBeLessThan(0.85 * plain)
})

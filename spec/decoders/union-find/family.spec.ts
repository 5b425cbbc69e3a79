import { describe, expect, it } from 'vitest'
import { attempt } from '../../../src/core/errors.js'
import { randomAt } from '../../../src/core/random.js'
import { sumOfColumns } from '../../../src/core/sparse-columns.js'
import { unionFindFamily } from '../../../src/decoders/union-find/family.js'
import { errorOf } from '../../support/results.js'
import {
  corrected,
  failures,
  onesOf,
  predictions,
  problemOf,
  randomGraph,
  sampleShot,
  toricFlips,
} from '../matching/graphs.js'

describe('union-find', () => {
  it('reproduces the syndrome on random graphs, and predicts what its correction flips', () => {
    const random = randomAt('union-find')
    for (let graph = 0; graph < 100; graph++) {
      const probability = () => [0, 0.5, 1, random(), random() ** 4, random() ** 4][Math.floor(6 * random())]
      const shape = { detectors: 40, edges: 30 + graph, boundary: 0.05 * (graph % 3), observables: 40, probability }
      const problem = problemOf(randomGraph(random, shape))
      const decoder = unionFindFamily.build(problem, {})
      for (let shot = 0; shot < 20; shot++) {
        const { events } = sampleShot(problem, random)
        const { detectors, observables } = corrected(decoder, events)
        expect(detectors).toEqual(events)
        expect(predictions(decoder, [events])).toEqual([observables])
      }
    }
  })

  it('corrects every pair of flips on a toric code of distance 5', () => {
    const problem = toricFlips(5, 0.05)
    const qubits = [...problem.probabilities.keys()]
    const pairs = qubits.flatMap((a) => qubits.slice(0, a).map((b) => [a, b]))
    const shots = pairs.map((pair) => ({
      events: onesOf(sumOfColumns(problem.detectors, pair)),
      observables: onesOf(sumOfColumns(problem.observables, pair)),
    }))
    expect(failures(unionFindFamily.build(problem, {}), shots)).toBe(0)
  })

  it('prefers three likely errors to one unlikely', () => {
    const problem = problemOf('error(0.0001) D0 L0\nerror(0.3) D0 D1\nerror(0.3) D1 D2\nerror(0.3) D2')
    expect(corrected(unionFindFamily.build(problem, {}), [0]).faults).toEqual([1, 2, 3])
  })

  it('refuses an unmatchable or malformed syndrome, and carries on', () => {
    const decoder = unionFindFamily.build(problemOf('error(0.1) D0 D1 L0\nerror(0.1) D1 D2'), {})
    expect(errorOf(attempt(() => predictions(decoder, [[1]]))).message).toMatch(/unmatchable.*D1/)
    expect(errorOf(attempt(() => predictions(decoder, [[1, 1]])))._tag).toBe('InvalidInput')
    expect(predictions(decoder, [[0, 2]])).toEqual([[0]])
  })

  // Growing all clusters alike, and not the smallest first, would put it at 9.2%.
  it('has its threshold on the toric code between 9.3% and 10.6%', () => {
    const failuresAt = (size: number, p: number) => {
      const problem = toricFlips(size, p)
      const random = randomAt('threshold', size, p)
      const shots = Array.from({ length: 4000 }, () => sampleShot(problem, random))
      return failures(unionFindFamily.build(problem, {}), shots)
    }
    expect(failuresAt(24, 0.093)).toBeLessThan(failuresAt(8, 0.093))
    expect(failuresAt(24, 0.106)).toBeGreaterThan(failuresAt(8, 0.106))
  })
})

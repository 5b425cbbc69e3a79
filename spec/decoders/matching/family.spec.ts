import { describe, expect, it } from 'vitest'
import { attempt } from '../../../src/core/errors.js'
import { randomAt } from '../../../src/core/random.js'
import { matchingFamily } from '../../../src/decoders/matching/family.js'
import { errorOf } from '../../support/results.js'
import {
  corrected,
  failures,
  leastWeights,
  predictions,
  problemOf,
  randomGraph,
  sampleShot,
  surfaceMemory,
  toricFlips,
} from './graphs.js'

const weightOf = (p: number) => Math.log((1 - p) / p)

describe.each([true, false])('matching with fastPath=%s', (fastPath) => {
  const build = (text: string) => matchingFamily.build(problemOf(text), { fastPath })

  it.each([
    ['spread', (u: number) => 0.5 * u ** 4],
    ['close', (u: number) => 0.01 + 0.02 * u],
    ['tied', (u: number) => (u < 0.7 ? 0.1 : 1 / 82)],
    ['negative, zero and infinite', (u: number) => [0, 0.1, 0.3, 0.5, 0.5, 0.7, 0.95][Math.floor(7 * u)]],
  ])('agrees with brute force on every syndrome of small graphs with %s weights', (name, draw) => {
    const random = randomAt(name)
    for (let graph = 0; graph < 24; graph++) {
      const shape = { detectors: 9, edges: 8 + graph, boundary: 0.15 * (graph % 3), probability: () => draw(random()) }
      const problem = problemOf(randomGraph(random, shape))
      const decoder = matchingFamily.build(problem, { fastPath })
      const least = leastWeights(problem)
      const wrong = []
      for (let syndrome = 0; syndrome < 2 ** 9; syndrome++) {
        const events = [0, 1, 2, 3, 4, 5, 6, 7, 8].filter((detector) => (syndrome >> detector) & 1)
        const byClass = least.subarray(4 * syndrome, 4 * syndrome + 4)
        const best = Math.min(...byClass)
        const answer = attempt(() => predictions(decoder, [events])[0])
        if (answer._tag === 'Left') {
          if (best !== Infinity) wrong.push(events)
          continue
        }
        const correction = corrected(decoder, events)
        const predictedClass = answer.right.reduce((bits, observable) => bits | (1 << observable), 0)
        const excess = Math.abs(correction.weight - best) + byClass[predictedClass] - best
        if (!(excess < 1e-6) || correction.detectors.join() !== events.join()) wrong.push(events)
      }
      expect(wrong).toEqual([])
    }
  })

  it('merges errors with the same symptom as independent, and names the likeliest', () => {
    const decoder = build('error(0.1) D0 D1\nerror(0.2) D0 D1\nerror(0.01) D1')
    expect(corrected(decoder, [0, 1])).toMatchObject({ faults: [1], weight: expect.closeTo(weightOf(0.26), 12) })
  })

  it('keeps apart parallel errors with different observables, whichever comes first', () => {
    const lines = ['error(0.15) D0 D1 L0', 'error(0.1) D0 D1 L1', 'error(0.1) D0 D1 L1']
    expect(predictions(build(lines.join('\n')), [[0, 1]])).toEqual([[1]])
    expect(predictions(build(lines.slice(0, 2).reverse().join('\n')), [[0, 1]])).toEqual([[0]])
  })

  it('takes an undetectable error when it is more likely than not', () => {
    const decoder = build('error(0.9) L0\nerror(0.2) L1\nerror(0.1) D0 L2')
    expect(predictions(decoder, [[], [0]])).toEqual([[0], [0, 2]])
    expect(corrected(decoder, []).faults).toEqual([0])
  })

  it('always takes a certain error, and never an impossible one', () => {
    const decoder = build('error(1) D0 D1 L0\nerror(0.1) D0 L1\nerror(0.1) D1\nerror(0) D2 L2')
    expect(predictions(decoder, [[0, 1], []])).toEqual([[0], [0, 1]])
    expect(corrected(decoder, [])).toMatchObject({ faults: [0, 1, 2], weight: -Infinity })
    expect(errorOf(attempt(() => predictions(decoder, [[2]]))).message).toMatch(/unmatchable.*D2/)
  })

  it.each([32, 33, 200])('predicts each of %i observables along a chain', (count) => {
    const links = Array.from({ length: count }, (_, i) => `error(0.1) D${i} D${i + 1} L${i}`)
    const all = links.map((_, i) => i)
    expect(
      predictions(build(links.join('\n')), [
        [0, count],
        [count - 1, count],
        [3, 5],
      ]),
    ).toEqual([all, [count - 1], [3, 4]])
  })

  it('follows a path whose length passes 32 bits of the rounded weights', () => {
    const decoder = build('error(0.01) D0 L0\nrepeat 20000 {\nerror(0.01) D0 D1\nshift_detectors 1\n}\nerror(0.01) D0')
    expect(predictions(decoder, [[9999], [10_001], [4000, 15_000], [6000, 15_000]])).toEqual([[0], [], [0], []])
    expect(corrected(decoder, [9999]).weight).toBeCloseTo(10_000 * weightOf(0.01), 6)
  })

  it('sees an edge between detectors that are far apart in index', () => {
    const decoder = build('error(0.1) D0\nerror(0.1) D70000\nerror(0.02) D0 D70000 L0\nerror(0.02) D0 D1')
    expect(predictions(decoder, [[0, 70_000], [70_000]])).toEqual([[0], []])
  })

  it('skips components with no observable, but still corrects them and checks their parity', () => {
    const decoder = build('error(0.1) D0 L0\nerror(0.1) D1 D2\nerror(0.1) D2\nerror(0.1) D3 D4\nerror(0.1) D5 D6')
    expect([...(decoder.relevantDetectors ?? [])]).toEqual([1, 0, 0, 0, 0, 0, 0])
    expect(corrected(decoder, [0, 1, 3, 4]).faults).toEqual([0, 1, 2, 3])
    const error = errorOf(attempt(() => predictions(decoder, [[0], [0, 4, 5]])))
    expect(error).toMatchObject({ _tag: 'DecodingFailure', message: expect.stringMatching(/unmatchable.*D4/) })
    expect(predictions(decoder, [[0, 1, 3, 4], [1]])).toEqual([[0], []])
  })

  it('needs the events of a component that a certain error leaves odd', () => {
    expect([...(build('error(1) D0\nerror(0.1) D0 D1').relevantDetectors ?? [])]).toEqual([1, 1])
  })

  it('returns the parts of a decomposed model as its faults', () => {
    const decoder = build('error(0.1) D0 D1 ^ D2 L0\nerror(0.1) D2 L0')
    expect(decoder.faults.detectors.columnCount).toBe(2)
    expect(corrected(decoder, [2])).toMatchObject({ observables: [0], weight: expect.closeTo(weightOf(0.18), 12) })
  })

  it.each([[[2]], [[2 ** 32 - 1]], [[1, 1]], [[0, 1, 0]]])('refuses the events %j and carries on', (events) => {
    const decoder = build('error(0.1) D0 L0\nerror(0.1) D0 D1')
    expect(errorOf(attempt(() => predictions(decoder, [events])))._tag).toBe('InvalidInput')
    expect(errorOf(attempt(() => corrected(decoder, events)))._tag).toBe('InvalidInput')
    expect(predictions(decoder, [[1], [0, 1]])).toEqual([[0], []])
  })

  it('decodes a model with nothing in it', () => {
    expect(predictions(build(''), [[], []])).toEqual([[], []])
  })
})

describe('matching', () => {
  it('objects to a hyperedge, unless it cannot happen', () => {
    const objection = (text: string) => matchingFamily.objection(problemOf(text), { fastPath: true })
    expect(objection('error(0.1) D0\nerror(0.1) D0 D1 D2')).toMatch(/undecomposed hyperedge.*D0 D1 D2/)
    expect(objection('error(0.1) D0 ^ D1 D2 D3')).toMatch(/D1 D2 D3/)
    expect(objection('error(0) D0 D1 D2\nerror(0.1) D0 D1 ^ D2')).toBeUndefined()
  })

  it.each([
    ['a surface code at low noise', () => surfaceMemory(7, 0.002)],
    ['a surface code above threshold', () => surfaceMemory(7, 0.02)],
    ['a toric code', () => toricFlips(24, 0.12)],
  ])('finds the same weights with and without the fast path on %s', (name, make) => {
    const problem = make()
    const random = randomAt(name)
    const [fast, plain] = [true, false].map((fastPath) => matchingFamily.build(problem, { fastPath }))
    for (let shot = 0; shot < 200; shot++) {
      const { events } = sampleShot(problem, random)
      const correction = corrected(fast, events)
      expect(correction.detectors).toEqual(events)
      expect(correction.weight).toBeCloseTo(corrected(plain, events).weight, 5)
      expect(predictions(fast, [events])).toEqual([correction.observables])
    }
  })

  it('predicts a long batch as it corrects each shot, cached or not', () => {
    const problem = surfaceMemory(3, 0.01)
    const decoder = matchingFamily.build(problem, { fastPath: true })
    const random = randomAt('batch')
    const shots = Array.from({ length: 5000 }, () => sampleShot(problem, random).events)
    expect(predictions(decoder, shots)).toEqual(shots.map((events) => corrected(decoder, events).observables))
  })

  it('has its threshold on the toric code between 9.5% and 11%', () => {
    const failuresAt = (size: number, p: number) => {
      const problem = toricFlips(size, p)
      const random = randomAt('threshold', size, p)
      const shots = Array.from({ length: 3000 }, () => sampleShot(problem, random))
      return failures(matchingFamily.build(problem, { fastPath: true }), shots)
    }
    expect(failuresAt(20, 0.095)).toBeLessThan(failuresAt(8, 0.095))
    expect(failuresAt(20, 0.11)).toBeGreaterThan(failuresAt(8, 0.11))
  })
})

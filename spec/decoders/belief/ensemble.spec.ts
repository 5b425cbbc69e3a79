import { describe, expect, it } from 'vitest'
import { parseCode } from '../../../src/codes/registry.js'
import { bitAt } from '../../../src/core/shots.js'
import { splicer } from '../../../src/decoders/belief/splice.js'
import { problemFrom } from '../../support/decoding.js'
import { runCapacity } from '../../support/lattices.js'
import {
  batchOf,
  built,
  eventsFor,
  fiveQubitCode,
  plainProblem,
  randomSyndromes,
  underNoise,
  upTo,
} from '../../support/problems.js'

describe.each([
  ['floats', plainProblem(3, 24, 70), 1],
  ['bytes', plainProblem(4, 20, 200), 0.15],
])('an ensemble in %s', (_, plain, scale) => {
  const problem = { ...plain, probabilities: plain.probabilities.map((p) => scale * p) }
  const syndromes = randomSyndromes(problem, 60)
  const answers = (spec: string) => {
    const decoder = built(spec, problem)
    return syndromes.map((events) => decoder.correct(events))
  }
  const WEAK = 'max_iter=2,osd_order=0'

  it('of one is bposd', () => {
    expect(answers('ensemble:size=1')).toEqual(answers('bposd'))
  })

  it('gets no heavier with more members, and closes most of the way to the lightest corrections', () => {
    const [least, one, four, many] = [
      'search:beam=none',
      ...[1, 4, 32].map((size) => `ensemble:${WEAK},lead=99,size=${size}`),
    ].map((spec) => answers(spec).map(({ weight, matchesSyndrome }) => (matchesSyndrome ? weight : Number.NaN)))
    const excess = (weights: number[]) => weights.reduce((sum, weight, shot) => sum + weight - least[shot], 0)
    for (const shot of upTo(syndromes.length)) {
      expect(four[shot]).toBeLessThan(one[shot] + 1e-4)
      expect(many[shot]).toBeLessThan(four[shot] + 1e-4)
    }
    expect(excess(many)).toBeLessThan(excess(one) / 4)
  })

  it('stops at its lead, and takes its orders from its seed', () => {
    expect(answers(`ensemble:${WEAK},lead=1`)).toEqual(answers(`bposd:${WEAK}`))
    expect(answers(`ensemble:${WEAK},size=2,seed=1`)).not.toEqual(answers(`ensemble:${WEAK},size=2`))
  })
})

it('gives every member the weights of the shot', () => {
  const problems = [0, 1, 2].map((seed) => ({
    ...plainProblem(3, 24, 70),
    probabilities: plainProblem(10 + seed, 24, 70).probabilities,
  }))
  const spec = 'ensemble:max_iter=2,osd_order=0'
  const syndromes = randomSyndromes(problems[0], 45)
  const weights = Float64Array.from(
    syndromes.flatMap((_, shot) => [...problems[shot % 3].probabilities].map((p) => Math.log((1 - p) / p))),
  )
  const { observables } = built(spec, plainProblem(3, 24, 70)).predict({ ...batchOf(syndromes), weights })
  const decoders = problems.map((problem) => built(spec, problem))
  for (const [shot, events] of syndromes.entries()) {
    const own = decoders[shot % 3].predict(batchOf([events])).observables
    expect(upTo(9).map((bit) => bitAt(observables, shot, bit))).toEqual(upTo(9).map((bit) => bitAt(own, 0, bit)))
  }
})

it('splices the lighter side of each group in which two corrections differ', () => {
  const { detectors } = problemFrom(
    ['D0 D1', 'D0', 'D1', 'D2 D3', 'D2', 'D3', 'D4'].map((symptom) => `error(0.1) ${symptom}`).join(';'),
  )
  const splice = splicer(detectors)
  const [held, offered] = [Uint32Array.of(0, 4, 5, 6), Uint32Array.of(1, 2, 3, 6)]
  const by = (weights: number[]) =>
    [
      ...splice(held, offered, (columns) => Array.from(columns).reduce((sum, column) => sum + weights[column], 0)),
    ].sort()
  expect(by([1, 1, 1, 1, 1, 1, 1])).toEqual([0, 3, 6])
  expect(by([3, 1, 1, 3, 1, 1, 1])).toEqual([1, 2, 4, 5, 6])
  expect(by([2, 1, 1, 2, 1, 1, 1])).toEqual([...held])
})

describe('an ensemble on a code', () => {
  it.each([
    [0.03, 0.03, 0.03],
    [0.02, 0.04, 0.02],
    [0.02, 0.9, 0.02],
    [0.03, 0.03, 0.9],
  ])('finds each Pauli that is one away from the likeliest, under noise %f, %f, %f', (x, y, z) => {
    const problem = underNoise(fiveQubitCode, x, y, z)
    const decoder = built('ensemble', problem)
    const likeliest = y > 0.5 ? 3 : z > 0.5 ? 2 : 0
    expect(decoder.caveats ?? []).toEqual([])
    for (const change of upTo(15)) {
      const pauliOn = (qubit: number) => likeliest ^ (qubit === change % 5 ? 1 + (change % 3) : 0)
      const faults = upTo(10).filter((fault) => (pauliOn(fault % 5) >> Math.floor(fault / 5)) & 1)
      expect([...decoder.correct(eventsFor(problem, faults)).faults]).toEqual(faults)
    }
  })

  it('fails under half as often as bposd, which splits Y errors', () => {
    const [whole, split] = ['ensemble', 'bposd'].map((spec) => runCapacity('bb72', { p: 0.07 }, spec, 600).errors)
    expect(split).toBeGreaterThan(60)
    expect(whole).toBeLessThan(split / 2)
  })

  it('takes weights for X and Z errors as all that is known', () => {
    const problem = underNoise(parseCode('surface:d=3'), 0.03, 0.03, 0.03)
    const errors = upTo(18).map((fault) => [fault, (fault + 1) % 18].sort((a, b) => a - b))
    const shots = batchOf(errors.map((faults) => eventsFor(problem, faults)))
    const weights = Float64Array.from(errors.flatMap((faults) => upTo(18).map((at) => (faults.includes(at) ? 1 : 9))))
    const [ours, exact] = ['ensemble', 'matching'].map((spec) => built(spec, problem).predict({ ...shots, weights }))
    expect(ours.observables).toEqual(exact.observables)
    expect(ours.observables).not.toEqual(built('ensemble', problem).predict(shots).observables)
  })
})

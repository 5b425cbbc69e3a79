import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { parseCode } from '../../src/codes/registry.js'
import { bitAt } from '../../src/core/shots.js'
import { fromColumns, sumOfColumns } from '../../src/core/sparse-columns.js'
import { faultWeight } from '../../src/decoders/corrections.js'
import { loadHighs } from '../../src/decoders/ilp/program.js'
import type { DecodingProblem } from '../../src/decoders/problem.js'
import {
  awkwardProblems,
  batchOf,
  built,
  eventsFor,
  fiveQubitCode,
  pauliErrors,
  plainProblem,
  randomSyndromes,
  steaneCode,
  underNoise,
  upTo,
} from '../support/problems.js'

beforeAll(loadHighs)

const SOLVING = [
  'bposd',
  'bposd:max_iter=1,osd_order=0',
  'bposd:max_iter=1,osd_method=e,osd_order=4,bp_method=ps,schedule=parallel',
  'bplsd:max_iter=1',
  'bplsd:max_iter=1,lsd_order=5,bits_per_step=2,always_run_lsd=true',
  'bplsd:max_iter=1,lsd_order=3,lsd_method=e',
  'belief-find:max_iter=1',
  'ensemble:max_iter=1,size=5',
]
const HEURISTIC = [
  'bp',
  'bp:bp_method=ps',
  'bp:schedule=parallel,ms_scaling_factor=0',
  'relay-bp:num_sets=4,pre_iter=3,set_max_iter=5,stop_nconv=2',
]

/** Checks that `predict` is `correct` on each shot, in any order and after any earlier calls. Returns who matched. */
function consistentMatches(spec: string, problem: DecodingProblem, syndromes: Uint32Array[]) {
  const decoder = built(spec, problem)
  const { observables, missed } = decoder.predict(batchOf(syndromes))
  const batch = syndromes.map((_, shot) => [
    missed?.[shot] === 0,
    upTo(observables.width).map((bit) => bitAt(observables, shot, bit)),
  ])
  const singles = syndromes.toReversed().map((events) => {
    const { faults, matchesSyndrome } = decoder.correct(events.toReversed())
    expect(matchesSyndrome).toBe(eventsFor(problem, faults).join() === events.join())
    return [matchesSyndrome, [...sumOfColumns(problem.observables, faults)]]
  })
  expect(batch).toEqual(singles.toReversed())
  return batch.map(([matches]) => matches)
}

describe('corrections', () => {
  it.each([...SOLVING, 'ilp', 'lookup'])('of %s reproduce every syndrome that can happen', (spec) => {
    const property = fc.property(awkwardProblems, (problem) => {
      expect(consistentMatches(spec, problem, randomSyndromes(problem, 6))).not.toContain(false)
    })
    fc.assert(property, { numRuns: spec === 'ilp' ? 12 : 50 })
  })

  it.each([...SOLVING, ...HEURISTIC])('of %s are flagged exactly when they miss any syndrome', (spec) => {
    const syndromes = fc.array(fc.subarray(upTo(12)).map((events) => Uint32Array.from(events)))
    fc.assert(
      fc.property(awkwardProblems, syndromes, (problem, shots) => void consistentMatches(spec, problem, shots)),
      { numRuns: 30 },
    )
  })

  it.each([...SOLVING, ...HEURISTIC])(
    'of %s do not depend on other shots, on a problem several vectors wide',
    (spec) => {
      const problem = plainProblem(4, 300, 700)
      const matches = consistentMatches(spec, problem, randomSyndromes(problem, 14))
      if (SOLVING.includes(spec)) expect(matches).not.toContain(false)
    },
  )

  it.each([
    'mbp',
    'mbp:schedule=parallel',
    'ensemble:size=3',
    'bposd:channel_update=true,max_iter=2',
    'bposd:channel_update=x-to-z,max_iter=2',
  ])('of %s are consistent under biased noise too', (spec) => {
    for (const [x, y, z] of [
      [0.03, 0.03, 0.03],
      [0, 0, 0.1],
      [0, 0.1, 0],
      [0.1, 0, 0.6],
      [0, 0, 0],
      [0, 0.5, 0.5],
    ]) {
      const problem = underNoise(parseCode('surface:d=3'), x, y, z)
      const matches = consistentMatches(spec, problem, randomSyndromes(problem, 20))
      if (!spec.startsWith('mbp')) expect(matches).not.toContain(false)
    }
  })
})

describe('exact decoders', () => {
  it.each([
    ['the five-qubit code', fiveQubitCode, 1],
    ['the Steane code', steaneCode, 1],
    ['the surface code of distance 5', parseCode('surface:d=5'), 2],
  ])('correct all errors below half the distance of %s', (_, code, radius) => {
    const problem = underNoise(code, 0.001)
    const errors = upTo(radius + 1).flatMap((weight) => pauliErrors(code.n, weight))
    const isCss = code !== fiveQubitCode
    for (const spec of [
      `lookup:independent=${radius > 1}`,
      `lookup:by=weight,independent=${radius > 1}`,
      'ilp',
      'ilp:by=weight',
      ...(radius > 1 && isCss ? ['matching'] : []),
    ]) {
      const decoder = built(spec, problem)
      // An integer program takes milliseconds, so it gets every 40th of the 2,776 errors of the largest code.
      const stride = spec.startsWith('ilp') && radius > 1 ? 40 : 1
      const wrong = errors.filter((error, i) => {
        if (i % stride !== 0) return false
        const { faults, matchesSyndrome } = decoder.correct(eventsFor(problem, error))
        return !matchesSyndrome || sumOfColumns(problem.observables, [...error, ...faults]).includes(1)
      })
      expect(wrong, spec).toEqual([])
    }
  })

  it('ilp finds the weight that brute force does, with faults likelier than not too', () => {
    const plain = plainProblem(5, 5, 11)
    const problem = { ...plain, probabilities: plain.probabilities.map((p, fault) => (fault % 4 === 0 ? 1 - p : p)) }
    const lightest = new Map<string, number>()
    for (const mask of upTo(2 ** 11)) {
      const faults = upTo(11).filter((fault) => (mask >> fault) & 1)
      const weight = faults.reduce((sum, fault) => sum + faultWeight(problem.probabilities[fault]), 0)
      const key = JSON.stringify([...eventsFor(problem, faults)])
      lightest.set(key, Math.min(weight, lightest.get(key) ?? weight))
    }
    const decoder = built('ilp', problem)
    for (const [key, weight] of lightest)
      expect(decoder.correct(Uint32Array.from(JSON.parse(key))).weight).toBeCloseTo(weight, 6)
  })

  it('ilp reports a syndrome that nothing explains', () => {
    const problem = {
      detectors: fromColumns(3, [
        [0, 1],
        [1, 2],
      ]),
      observables: fromColumns(0, [[], []]),
      probabilities: Float64Array.of(0.1, 0.1),
    }
    expect([...(built('ilp', problem).predict(batchOf([[0], [0, 2]])).missed ?? [])]).toEqual([1, 0])
  })
})

import { describe, expect, it } from 'vitest'
import { parseCode } from '../../../src/codes/registry.js'
import { randomAt } from '../../../src/core/random.js'
import { fromColumns, sumOfColumns } from '../../../src/core/sparse-columns.js'
import { codeProblem } from '../../../src/decoders/code-problem.js'
import {
  built,
  eventsFor,
  fiveQubitCode,
  pauliErrors,
  plainProblem,
  randomSyndromes,
  steaneCode,
  underNoise,
  upTo,
} from '../../support/problems.js'
import { referenceBp, referenceMbp, referenceOsd, weigh } from './reference.js'

const problem = plainProblem(1, 10, 30)
const syndromes = randomSyndromes(problem, 60)
const faultsBy = (spec: string) => {
  const decoder = built(spec, problem)
  return syndromes.map((events) => [...decoder.correct(events).faults])
}

describe.each(['parallel', 'serial'])('belief propagation on the %s schedule', (schedule) => {
  it.each([
    ['bp_method=product-sum', undefined],
    ['ms_scaling_factor=0.625', 0.625],
    ['ms_scaling_factor=0.9', 0.9],
    ['ms_scaling_factor=0', 0],
  ])('decides as the textbook algorithm does with %s', (rule, scaling) => {
    for (const iterations of [1, 2, 6]) {
      const expected = syndromes.map(
        (events) => referenceBp(problem, events, { iterations, scaling, serial: schedule === 'serial' }).faults,
      )
      expect(faultsBy(`bp:${rule},schedule=${schedule},max_iter=${iterations}`)).toEqual(expected)
    }
  })

  it.each([
    [1, 0],
    [0.7, 0],
    [1.5, 0.3],
  ])('over GF(4) decides as Kuo and Lai’s equations do with alpha %d and beta %d', (alpha, beta) => {
    const random = randomAt(2)
    for (const code of [fiveQubitCode, steaneCode]) {
      const [x, y, z] = upTo(3).map(() => Float64Array.from(upTo(code.n), () => 0.02 + 0.08 * random()))
      const noisy = codeProblem(code, { x, y, z })
      const decoder = built(`mbp:alpha=${alpha},beta=${beta},schedule=${schedule},max_iter=3`, noisy)
      for (const events of randomSyndromes(noisy, 40)) {
        const expected = referenceMbp(noisy, { x, y, z }, events, {
          iterations: 3,
          alpha,
          beta,
          serial: schedule === 'serial',
        })
        expect([...decoder.correct(events).faults]).toEqual(expected)
      }
    }
  })
})

describe('ordered statistics', () => {
  const subsets = (items: number[]) => upTo(2 ** items.length).map((mask) => items.filter((_, i) => (mask >> i) & 1))
  const sweep = (rest: number[]) => [
    ...rest.map((one) => [one]),
    ...subsets(rest.slice(0, 6)).filter(({ length }) => length === 2),
  ]
  const runs = syndromes.map((events) => referenceBp(problem, events, { iterations: 1, scaling: 0.625 }))
  const ONE_STEP = 'max_iter=1,schedule=parallel'

  it.each([
    ['osd_order=0', () => []],
    ['osd_method=exhaustive,osd_order=5', (rest: number[]) => subsets(rest.slice(0, 5))],
    ['osd_method=combination-sweep,osd_order=6', sweep],
  ])('with %s picks the lightest of the solutions that the method defines', (search, tries) => {
    expect(runs.filter(({ converged }) => !converged).length).toBeGreaterThan(30)
    const expected = runs.map(({ faults, converged, beliefs }, shot) =>
      converged ? faults : referenceOsd(problem, syndromes[shot], beliefs, tries),
    )
    expect(faultsBy(`bposd:${ONE_STEP},${search}`)).toEqual(expected)
  })

  it('in clusters gets lighter with a higher order, and with always_run_lsd', () => {
    const total = (spec: string) => weigh(problem, faultsBy(`bplsd:${spec}`).flat())
    expect(total(`${ONE_STEP},lsd_order=8`)).toBeLessThan(total(ONE_STEP))
    expect(total(`${ONE_STEP},lsd_order=8,lsd_method=e`)).toBeLessThan(total(ONE_STEP))
    expect(total('lsd_order=8,ms_scaling_factor=1,always_run_lsd=true')).toBeLessThan(
      total('lsd_order=8,ms_scaling_factor=1'),
    )
  })
})

describe('Relay-BP', () => {
  it('carries beliefs from leg to leg, and returns the lightest of its first solutions', () => {
    const expected = syndromes.map((events) => {
      const legs = [referenceBp(problem, events, { iterations: 2, scaling: 0.9, memory: 0.2 })]
      for (const leg of upTo(3))
        legs.push(
          referenceBp(problem, events, { iterations: 3, scaling: 0.9, memory: 0.5, beliefs: legs[leg].beliefs }),
        )
      const solutions = legs.filter(({ converged }) => converged).slice(0, 2)
      return (solutions.sort((a, b) => weigh(problem, a.faults) - weigh(problem, b.faults))[0] ?? legs[3]).faults
    })
    expect(
      faultsBy(
        'relay-bp:gamma0=0.2,pre_iter=2,num_sets=3,set_max_iter=3,gamma_min=0.5,gamma_max=0.5,stop_nconv=2,ms_scaling_factor=0.9',
      ),
    ).toEqual(expected)
  })

  it('breaks the symmetry on which plain belief propagation is stuck', () => {
    const ring = {
      detectors: fromColumns(4, [
        [0, 1],
        [1, 2],
        [2, 3],
        [0, 3],
      ]),
      observables: fromColumns(0, [[], [], [], []]),
      probabilities: new Float64Array(4).fill(0.1),
    }
    expect(built('bp:schedule=parallel', ring).correct(Uint32Array.of(0, 2)).matchesSyndrome).toBe(false)
    expect(built('relay-bp', ring).correct(Uint32Array.of(0, 2)).matchesSyndrome).toBe(true)
  })
})

describe('on codes', () => {
  const failures = (spec: string, noisy: ReturnType<typeof underNoise>, errors: number[][]) => {
    const decoder = built(spec, noisy)
    return errors.filter((error) => {
      const { faults, matchesSyndrome } = decoder.correct(eventsFor(noisy, error))
      return !matchesSyndrome || sumOfColumns(noisy.observables, [...error, ...faults]).includes(1)
    }).length
  }

  it('memory BP corrects every single error of the five-qubit code, with the alpha of the paper', () => {
    expect(failures('mbp:alpha=1.5,schedule=parallel', underNoise(fiveQubitCode, 0.001), pauliErrors(5, 1))).toBe(0)
  })

  it('the channel update fails less often when most errors are Y', () => {
    const code = parseCode('surface:d=5')
    const noisy = underNoise(code, 0.0005, 0.08, 0.0005)
    const random = randomAt(3)
    const errors = upTo(400).map(() => upTo(code.n).flatMap((q) => (random() < 0.08 ? [q, code.n + q] : [])))
    expect(failures('bposd:channel_update=true', noisy, errors)).toBeLessThan(0.85 * failures('bposd', noisy, errors))
  })

  it('merges equal faults into their likeliest member, and weighs them together', () => {
    const twins = {
      detectors: fromColumns(1, [[0], [0], [0]]),
      observables: fromColumns(1, [[0], [], []]),
      probabilities: Float64Array.of(0.12, 0.08, 0.1),
    }
    expect([...built('bp', twins).correct(Uint32Array.of(0)).faults]).toEqual([2])
  })
})

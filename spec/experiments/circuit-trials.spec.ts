import { describe, expect, it } from 'vitest'
import { parseCircuit } from '../../src/circuit/parse.js'
import { estimate } from '../../src/collect/public-estimate.js'
import { compile } from '../../src/compile/compile.js'
import { unwrap } from '../../src/core/errors.js'
import { zeroRows } from '../../src/core/shots.js'
import { parseDecoder } from '../../src/decoders/registry.js'
import { parseErrorModel } from '../../src/error-model/parse.js'
import { judge } from '../../src/experiments/circuit-tally.js'
import { errorOf } from '../support/results.js'

const SHOTS = 100_000
const attemptOn = (text: string, options = {}) =>
  estimate({ maxShots: SHOTS, seed: 1, ...options })(compile(parseCircuit(text)))
const run = (text: string, options = {}) => unwrap(attemptOn(text, options))

/** Within four standard deviations. */
function expectCount(count: number, p: number, trials = SHOTS) {
  expect(Math.abs(count - p * trials)).toBeLessThanOrEqual(4 * Math.sqrt(trials * p * (1 - p)))
}

const repetition = (noise: string) => `
  ${noise} 0 1 2
  M 0 1 2
  DETECTOR rec[-1] rec[-2]
  DETECTOR rec[-2] rec[-3]
  OBSERVABLE_INCLUDE(0) rec[-1]`
const majorityFails = (p: number) => 3 * p ** 2 * (1 - p) + p ** 3
const FLIPS = repetition('X_ERROR(0.1)')

describe('estimate', () => {
  it.each(['auto', 'frame', 'tableau', 'statevector'])('finds the rate of a majority vote on engine %s', (engine) => {
    const result = run(FLIPS, { engine })
    expect(result).toMatchObject({ shots: SHOTS, discards: 0, decoder: 'matching', errorModel: 'extracted' })
    expectCount(result.errors, majorityFails(0.1))
  })

  it('samples a disjoint channel exactly, though its error model is approximate', () => {
    const disjoint =
      'E(0.4) X0\nELSE_CORRELATED_ERROR(0.5) X1\nM 0 1\nOBSERVABLE_INCLUDE(0) rec[-1]\nOBSERVABLE_INCLUDE(1) rec[-2]'
    expectCount(run(disjoint, { decoder: parseDecoder('vacuous') }).errors, 0.7)
  })

  it('decodes a non-Clifford circuit with its twirl, and says so', () => {
    const result = run(repetition('R_X(0.2)'))
    expect(result.errorModel).toBe('twirled')
    expectCount(result.errors, majorityFails(Math.sin(0.1 * Math.PI) ** 2))
  })

  it('tells the decoder a given model, and still samples the circuit', () => {
    const errorModel = parseErrorModel('error(1e-9) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1')
    const result = run(FLIPS, { errorModel })
    expect(result.errorModel).toBe('given')
    expectCount(result.errors, 0.1)
  })

  it('discards shots in which a post-selected detector fires', () => {
    const { errors, discards, rate } = run(FLIPS, { postselectedDetectors: [0, 1] })
    expectCount(discards, 1 - 0.9 ** 3 - 0.1 ** 3)
    expectCount(errors, 0.1 ** 3)
    expect(rate).toBe(errors / (SHOTS - discards))
  })

  it('post-selects on, and counts, detectors that the decoder has no use for', () => {
    const withFlag = `${FLIPS}\nX_ERROR(0.25) 3\nM 3\nDETECTOR rec[-1]`
    expectCount(run(withFlag, { postselectedDetectors: [2] }).discards, 0.25)
    const { counts } = run(withFlag, { countDetectionEvents: true })
    expect(counts.detectors_checked).toBe(3 * SHOTS)
    expect(counts.detection_events / SHOTS).toBeCloseTo(0.18 + 0.18 + 0.25, 1)
  })

  it('post-selects observables, and counts patterns of mistakes past the first byte', () => {
    const two = 'X_ERROR(0.2) 0 1\nM 0 1\nOBSERVABLE_INCLUDE(0) rec[-1]\nOBSERVABLE_INCLUDE(8) rec[-2]'
    const { errors, discards, counts } = run(two, { postselectedObservables: [0], countObservableErrorCombos: true })
    expectCount(discards, 0.2)
    expectCount(errors, 0.16)
    expect(counts).toEqual({ 'obs_mistake_mask=________E': errors })
  })

  it('needs no error model for a non-Clifford circuit whose detectors are all post-selected', () => {
    const magic = 'RX 0\nT 0\nZ_ERROR(0.1) 0\nT_DAG 0\nMX 0\nDETECTOR rec[-1]\nOBSERVABLE_INCLUDE(0) rec[-1]'
    const result = run(magic, { postselectedDetectors: [0] })
    expect(result).toMatchObject({ errors: 0, errorModel: 'none' })
    expectCount(result.discards, 0.1)
  })

  it('needs none for a circuit that corrects itself by a table', () => {
    const table = [1, 3, 2].map((syndrome, qubit) => `LOOKUP(${syndrome}) rec[-2] rec[-1] X${qubit}`).join('\n')
    const result = run(`X_ERROR(0.1) 0 1 2\nMZZ 0 1 1 2\n${table}\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]`)
    expect(result).toMatchObject({ decoder: 'vacuous', errorModel: 'none' })
    expectCount(result.errors, majorityFails(0.1))
  })

  it('reports the seed that it drew, which repeats the run', () => {
    const first = run(FLIPS, { seed: undefined, maxErrors: 500 })
    expect(run(FLIPS, { seed: first.seed, maxErrors: 500 })).toEqual(first)
  })

  it.each([
    ['M 0\nDETECTOR rec[-1]', {}, /no OBSERVABLE_INCLUDE/],
    ['H 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]', {}, /observable/i],
    [FLIPS, { maxShots: undefined }, /when to stop/],
    [FLIPS, { maxShot: 5 }, /did you mean "maxShots"/],
    [FLIPS, { decoder: 'matching' }, /must be a decoder/],
    [FLIPS, { postselectedDetectors: [2] }, /cannot post-select detector 2/],
    [FLIPS, { errorModel: parseErrorModel('error(0.1) D0 L0') }, /has 1 detectors/],
  ])('refuses bad input, case %#', (text, options, message) => {
    expect(errorOf(attemptOn(text, options)).message).toMatch(message)
  })
})

it('counts a correction that misses its syndrome as a failure', () => {
  const predictions = { observables: zeroRows(3, 1), missed: Uint8Array.of(0, 1, 0) }
  expect(judge(zeroRows(3, 1), predictions, { postselected: new Uint8Array(1) })).toEqual({ errors: 1, discards: 0 })
})

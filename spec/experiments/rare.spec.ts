import { describe, expect, it } from 'vitest'
import { PLAQUETTES } from '../../scripts/examples/steane.js'
import { generatedCode } from '../../src/cli/memory-circuit.js'
import { Capacity, Circuit, Code, Decoder, Experiment, Program, Rare, unwrap } from '../../src/index.js'
import { runCli } from '../support/cli.js'
import { errorOf } from '../support/results.js'

const compiled = (text: string) => unwrap(Program.compile()(unwrap(Circuit.parse(text))))
const surface = (distance: number, p: number) =>
  unwrap(
    Program.compile()(
      generatedCode('surface', distance).circuit({ noise: { name: 'standard', p }, basis: 'Z', rounds: distance }),
    ),
  )
const covers = ({ low, high }: { low: number; high: number }, truth: number) =>
  low <= truth * (1 + 1e-9) && truth * (1 - 1e-9) <= high

const steaneFailure = (q: number) =>
  [0, 0, 21, 7, 28, 0, 7, 1].reduce((sum, count, weight) => sum + count * q ** weight * (1 - q) ** (7 - weight), 0)

/** More than half of n bits flip. */
function majorityFailure(n: number, p: number) {
  let [sum, ways] = [0, 1]
  for (let k = 0; k <= n; ways = (ways * (n - k)) / ++k) if (2 * k > n) sum += ways * p ** k * (1 - p) ** (n - k)
  return sum
}

describe('rare events', () => {
  it("give Steane's closed form at p=1e-6, as a circuit and as a code", () => {
    const q = 2e-6 / 3
    const parity = (qubits: number[]) => qubits.map((qubit) => `rec[-${7 - qubit}]`).join(' ')
    const text = [
      'DEPOLARIZE1(1e-6) 0 1 2 3 4 5 6',
      'M 0 1 2 3 4 5 6',
      ...PLAQUETTES.map((qubits) => `DETECTOR ${parity(qubits)}`),
      `OBSERVABLE_INCLUDE(0) ${parity([0, 1, 4])}`,
    ].join('\n')
    const { rate } = JSON.parse(runCli(['rare', '--decoder', 'lookup', '--effort', '0.01', '--json'], text).stdout)
    expect(rate / steaneFailure(q)).toBeCloseTo(1, 8)
    const { curve } = unwrap(
      Rare.code({ noise: { p: q, direction: [1, 0, 0] }, rates: [0.01], effort: 0.01, seed: 1 })(
        unwrap(Code.named('steane')),
      ),
    )
    expect(curve.map(({ rate, strength }) => rate / steaneFailure(strength))).toEqual([
      expect.closeTo(1, 8),
      expect.closeTo(1, 3),
    ])
  })

  it('reach a majority vote of 41 bits at 1e-52 by splitting, within 30%', () => {
    const noise = { p: 0.001, direction: [1, 0, 0] }
    const estimate = unwrap(
      Rare.code({ noise, method: 'splitting', effort: 0.1, seed: 1 })(unwrap(Code.named('repetition:d=41'))),
    )
    expect(Math.abs(estimate.rate / majorityFailure(41, 0.001) - 1)).toBeLessThan(0.3)
  })

  // With 95% intervals, fewer than 16 of 20 cover in under 0.3% of trials.
  it.each(['stratified', 'splitting'] as const)('cover an exact rate with %s intervals', (method) => {
    const shape = { code: 'repetition_code', task: 'memory', distance: 7, rounds: 2 } as const
    const circuit = unwrap(
      Experiment.generate({ ...shape, beforeRoundDataDepolarization: 0.003, beforeMeasureFlipProbability: 0.002 }),
    )
    const program = unwrap(Program.compile()(circuit))
    const truth = unwrap(
      Experiment.exactRate({ decoder: Decoder.matching(), engine: 'error-model' })(program),
    ).logicalErrorRate
    const estimates = Array.from({ length: 20 }, (_, seed) =>
      unwrap(Rare.circuit({ method, effort: 0.02, seed })(program)),
    )
    expect(estimates.filter((estimate) => covers(estimate, truth)).length).toBeGreaterThanOrEqual(16)
    expect(Math.abs(estimates.reduce((sum, { rate }) => sum + rate, 0) / 20 / truth - 1)).toBeLessThan(0.15)
  })

  it('agree with direct sampling where the ladder has many rungs, within 20%', () => {
    const program = surface(5, 0.0005)
    const split = unwrap(Rare.circuit({ method: 'splitting', effort: 0.3, seed: 1 })(program))
    expect(split.method).toBe('splitting')
    expect(
      Math.abs(split.rate / unwrap(Experiment.estimate({ maxErrors: 500, seed: 1 })(program)).rate - 1),
    ).toBeLessThan(0.2)

    const [code, noise] = [unwrap(Code.named('surface:d=9')), { p: 0.025 }]
    const sampled = unwrap(Capacity.estimate({ noise, maxErrors: 400, seed: 1 })(code))
    expect(
      Math.abs(unwrap(Rare.code({ noise, method: 'splitting', effort: 0.3, seed: 1 })(code)).rate / sampled.rate - 1),
    ).toBeLessThan(0.2)
  })

  it('count what was never seen to fail in the upper bound', () => {
    const { rate, high } = unwrap(Rare.circuit({ method: 'stratified', effort: 0.001, seed: 1 })(surface(7, 1e-4)))
    expect(rate).toBe(0)
    expect(high).toBeGreaterThan(1e-8)
  })

  it('refuse a circuit whose error model is not exact', () => {
    expect(
      errorOf(Rare.circuit()(compiled('R_X(0.01) 0\nM 0\nDETECTOR rec[-1]\nOBSERVABLE_INCLUDE(0) rec[-1]')))._tag,
    ).toBe('Unsupported')
  })
})

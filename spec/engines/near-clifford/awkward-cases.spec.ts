import { describe, expect, it } from 'vitest'
import { generatorState } from '../../../src/core/random.js'
import { nearCliffordMeasurementSampler } from '../../../src/engines/near-clifford/samplers.js'
import { Circuit, Experiment, Program, Rare, unwrap } from '../../../src/index.js'
import { programOf } from './agreement.js'

// Threads load built files.
const built = new URL('../../../dist/node.js', import.meta.url).href
const { Collect }: typeof import('../../../src/node.js') = await import(built)

describe('a key with many outcomes', () => {
  it('gives the same shots through its guide as with no cache', () => {
    const program = programOf('RX 0 1 2 3 4 5\nR_Z(0.3) 0 1 2 3 4 5\nZ_ERROR(0.02) 0\nT 0\nMX 0 1 2 3 4 5')
    const shotsWith = (cacheBytes: number) =>
      Buffer.from(nearCliffordMeasurementSampler(program, { cacheBytes }).sample(generatorState(1), 20_000).bytes)
    const uncached = shotsWith(0)
    expect(new Set(uncached).size).toBeGreaterThan(55)
    expect(shotsWith(2 ** 20).equals(uncached)).toBe(true)
  })
})

describe('a circuit in which every qubit is active', () => {
  const engineOf = (n: number, noise: string) => {
    const all = Array.from({ length: n }, (_, q) => q)
    const chain = all.slice(1).map((q) => `${q - 1} ${q}`)
    const layer = `H ${all.join(' ')}\nT ${all.join(' ')}\nCX ${chain.join(' ')}\n${noise}`
    const found = programOf(`REPEAT ${n} {\n${layer}\n}\nM 0\nREPEAT ${n} {\n${layer}\n}\nM ${all.join(' ')}`)
    const ours = unwrap(Program.route({ engine: 'near-clifford' })(found))
    expect(ours.facts?.peak_active_qubits).toBe(n)
    return unwrap(Program.route()(found)).engine
  }

  it('goes to the statevector only if its shots share their work there', () => {
    expect([engineOf(7, ''), engineOf(7, 'DEPOLARIZE1(0.01) 0')]).toEqual(['statevector', 'near-clifford'])
  })
})

describe('post-selection', () => {
  const textWith = (noise: string) =>
    `RX 0\nT 0\nZ_ERROR(0.2) 0\nT_DAG 0\nMX 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n${noise}`
  const text = textWith('X_ERROR(0.1) 1 2\nM 1 2\nDETECTOR rec[-1]\nDETECTOR rec[-2]')

  it("takes 'all' wherever it takes a list", async () => {
    const [program, limits] = [programOf(text), { maxShots: 2000, seed: 1 }]
    const { errors, discards } = unwrap(Experiment.estimate({ ...limits, postselectedDetectors: [0, 1] })(program))
    const all = { postselectedDetectors: 'all' } as const
    const tasks = [{ circuit: unwrap(Circuit.parse(text)), ...all }]
    expect(discards).toBeGreaterThan(300)
    expect([
      unwrap(Experiment.estimate({ ...limits, ...all })(program)),
      unwrap(unwrap(Experiment.estimator(all)(program)).estimate(limits)),
      unwrap(await Collect.run({ ...limits, threads: 1 })(tasks)()).results[0],
    ]).toMatchObject(Array(3).fill({ errors, discards }))
    expect(unwrap(Experiment.exactRate(all)(program)).discardRate).toBeCloseTo(0.19, 12)
  })

  const rare = (noise: string, effort: number) =>
    unwrap(Rare.circuit({ postselectedDetectors: 'all', effort, seed: 1 })(programOf(textWith(noise))))

  it('goes on in `rare` until the discard rate is known too', () => {
    const { discardRate = 0, caveats } = rare('HERALDED_ERASE(0.002) 1\nDETECTOR rec[-1]', 0.05)
    expect(Math.abs(discardRate / 0.002 - 1)).toBeLessThan(0.1)
    expect(caveats).toEqual([])
  })

  it('gives the interval of a discard rate that `rare` could not fix', () => {
    const [{ kind, message }] = rare('HERALDED_ERASE(1e-7) 1\nDETECTOR rec[-1]', 0.001).caveats ?? []
    expect([kind, message]).toEqual(['few-failures', expect.stringContaining('too few discards')])
  })
})

describe('`rare`, when only a fault far weaker than its neighbours can fail', () => {
  const rateOf = (text: string) =>
    unwrap(
      Rare.circuit({ postselectedDetectors: 'all', effort: 0.002, seed: 1 })(programOf(`RX 9\nT 9\nMX 9\n${text}`)),
    )
  const failure = 'M 0\nOBSERVABLE_INCLUDE(0) rec[-1]'

  it.each([1e-10, 3e-15, 1e-16, 1e-20])('keeps the digits of %d in a biased channel', (p) => {
    const { rate } = rateOf(`PAULI_CHANNEL_1(${p}, ${p}, 0.01) 0\n${failure}`)
    expect(rate / (2 * p)).toBeCloseTo(1, 6)
  })

  it.each([3e-15, 1e-16])('covers %d in a channel that is not quite made of independent faults', (p) => {
    const { low, high } = rateOf(`PAULI_CHANNEL_1(${p}, 0, 0.01) 0\n${failure}`)
    expect([low <= p, p <= high]).toEqual([true, true])
  })

  it('takes twirled damping for independent faults, though it was rounded', () => {
    const text = 'RX 0\nPAULI_CHANNEL_1(0.00001, 0.00001, 1.00002000049e-10) 0\nMX 0\nOBSERVABLE_INCLUDE(0) rec[-1]'
    const { low, high } = rateOf(text)
    expect([low / 1.00001e-5, high / 1.00001e-5]).toEqual(Array(2).fill(expect.closeTo(1, 2)))
  })

  it.each([1e-17, 1e-20])('keeps the digits of %d among the faults that flip one check', (p) => {
    const text = `E(${p}) X0 X1\nX_ERROR(0.01) 1\nM 1\nDETECTOR rec[-1]\n${failure}`
    expect(rateOf(text).rate / ((p * 0.01) / 0.99)).toBeCloseTo(1, 3)
  })
})

import { describe, expect, it } from 'vitest'
import { generatorState } from '../../../src/core/random.js'
import { nearCliffordDetectorSampler } from '../../../src/engines/near-clifford/samplers.js'
import { programOf } from './agreement.js'

const SHOTS = 400_000
/** Three bits and their two parities. A kept shot flips none or all. */
const triple = (noise: string) =>
  `${noise}\nMR 0 1 2\nDETECTOR rec[-1] rec[-2]\nDETECTOR rec[-2] rec[-3]\nOBSERVABLE_INCLUDE(0) rec[-1]\n`
const flips = (p: number) => `X_ERROR(${p}) 0 1 2`
const [none, all] = [(p: number) => (1 - p) ** 3, (p: number) => p ** 3]

function sampled(text: string) {
  const program = programOf(text)
  const detectors = Array.from({ length: program.detectorCount }, (_, i) => i)
  const { observables } = nearCliffordDetectorSampler(program, detectors).sampleEvents(generatorState(1), SHOTS)
  const flipped = observables.bytes.reduce((sum, byte) => sum + byte, 0)
  return [observables.count - flipped, flipped]
}

describe('faults that are drawn only for the shots that pass', () => {
  const quiet = `REPEAT 70 {\n${triple(flips(0.002))}}\n`
  const passesQuiet = (none(0.002) + all(0.002)) ** 70
  const site = 'E(0.2) X0\nELSE_CORRELATED_ERROR(0.25) X1 X2'
  it.each([
    ['weak noise', triple(flips(0.2)), [none(0.2), all(0.2)]],
    ['many faults at each check', triple(`${flips(0.4)}\n${flips(0.25)}`), [none(0.45), all(0.45)]],
    ['a rate past 4', triple(`REPEAT 9 {\nX_ERROR(0.4) 1\n}\nX_ERROR(0.2) 0 2`), [0.8 ** 2 / 2, 0.2 ** 2 / 2]],
    ['more checks than a vector holds', quiet + triple(flips(0.3)), [passesQuiet * none(0.3), passesQuiet * all(0.3)]],
    [
      'checks that a site sets',
      triple(`${site}\n${flips(0.1)}`),
      [0.6 * none(0.1) + 0.2 * 0.1 * 0.9 ** 2 + 0.2 * 0.1 ** 2 * 0.9, 0.6 * all(0.1) + 0.2 * 0.1 * 0.9],
    ],
    ['checks that a coin sets', triple(`H 1\n${flips(0.2)}`), [0.8 ** 2 / 2, 0.2 ** 2 / 2]],
  ])('keep their chances with %s', (_, text, chances) => {
    // Four standard deviations, which are under 8%.
    for (const [i, count] of sampled(text).entries()) {
      expect(Math.abs(count - SHOTS * chances[i])).toBeLessThan(4 * Math.sqrt(SHOTS * chances[i] * (1 - chances[i])))
    }
  })

  it('keep a binomial number of shots in small batches', () => {
    const sampler = nearCliffordDetectorSampler(programOf(triple(flips(0.2))), [0, 1])
    const counts = Array.from({ length: 1000 }, (_, i) => sampler.sampleEvents(generatorState(i), 70).events.count)
    const mean = 70 * 0.52
    const spread = counts.reduce((sum, count) => sum + (count - mean) ** 2, 0) / counts.length
    // Four standard deviations.
    expect(Math.abs(spread / (mean * 0.48) - 1)).toBeLessThan(0.18)
  })
})

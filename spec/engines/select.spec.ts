import { describe, expect, it } from 'vitest'
import { withoutNoise } from '../../src/compile/noiseless.js'
import { generatorState } from '../../src/core/random.js'
import { detectorSampler, measurementSampler } from '../../src/engines/select.js'
import { flattenErrorModel } from '../../src/error-model/flatten.js'
import { joinColumns } from '../../src/formats/shots/columns.js'
import { cliffordOf, modelOf, noisyMemory } from '../support/error-models.js'
import { randomCircuit } from '../support/random-circuit.js'
import { largestGap, shotStrings } from '../support/sampling.js'

const colourCode = noisyMemory('color_code', 'memory_xyz', 3, 4)

describe('choosing a detector sampler', () => {
  it('samples faults when that is exact and repays its set-up, unless told otherwise', () => {
    const requests = [{}, { totalShots: 1e9 }, { totalShots: 10 }, { engine: 'frame' }, { engine: 'tableau' }] as const
    const engines = requests.map((options) => detectorSampler(cliffordOf(colourCode), options).engine)
    expect(engines).toEqual(['fault', 'fault', 'frame', 'frame', 'tableau'])
  })

  it('gives one distribution on all three', () => {
    const [faults, frames, tableau] = (['auto', 'frame', 'tableau'] as const).map((engine) => {
      const sampler = detectorSampler(cliffordOf(colourCode), { engine })
      const { detectors, observables } = sampler.sample(generatorState(engine), engine === 'tableau' ? 3000 : 300_000)
      return joinColumns(detectors, observables)
    })
    expect(largestGap(faults, frames)).toBeLessThan(6)
    expect(largestGap(faults, tableau)).toBeLessThan(6)
  })

  it('gives the distribution of frames wherever it takes faults, on random circuits with lookups', () => {
    const state = generatorState('random')
    let compared = 0
    for (let seed = 0; seed < 60; seed++) {
      const text = randomCircuit(seed, { lookup: true, length: 16, noise: 0.3 })
      const [first, ...rest] = shotStrings(measurementSampler(withoutNoise(cliffordOf(text))).sample(state, 64))
      const fixed = [...first].flatMap((bit, i) => (rest.every((shot) => shot[i] === bit) ? [first.length - i] : []))
      const program = cliffordOf(text + fixed.map((lookback) => `DETECTOR rec[-${lookback}]`).join(';'))
      const [chosen, frames] = [detectorSampler(program), detectorSampler(program, { engine: 'frame' })]
      if (chosen.engine !== 'fault') continue
      expect(
        largestGap(chosen.sample(state, 20_000).detectors, frames.sample(state, 20_000).detectors),
        text,
      ).toBeLessThan(6)
      compared++
    }
    expect(compared).toBeGreaterThan(15)
  })

  const readout = 'M 0 1;DETECTOR rec[-1];DETECTOR rec[-2]'

  it.each([
    'E(0.1) X0;ELSE_CORRELATED_ERROR(0.1) X1',
    'PAULI_CHANNEL_2(0.1, 0, 0, 0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) 0 1',
    'HERALDED_ERASE(0.1) 0;DETECTOR rec[-1]',
  ])('never samples an approximate model of %s', (noise) => {
    const text = `${noise};${readout}`
    const mechanisms = flattenErrorModel(modelOf(text, { approximateDisjointErrors: true }))
    expect(detectorSampler(cliffordOf(text), { mechanisms }).engine).toBe('frame')
  })

  it.each([
    ['random detectors', 'H 0'],
    ['a non-linear lookup', 'X_ERROR(0.1) 2 3;M 2 3;LOOKUP(3) rec[-1] rec[-2] X0'],
    ['a model too long to hold', 'REPEAT 100000000 {;X_ERROR(1e-9) 0;}'],
  ])('stays on frames for %s', (_, text) => {
    expect(detectorSampler(cliffordOf(`${text};${readout}`)).engine).toBe('frame')
  })
})

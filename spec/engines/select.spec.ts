import { describe, expect, it } from 'vitest'
import { printCircuit } from '../../src/circuit/print.js'
import { generatorState } from '../../src/core/random.js'
import { detectorSampler } from '../../src/engines/select.js'
import { flattenErrorModel } from '../../src/error-model/flatten.js'
import { generateCircuit } from '../../src/experiments/generated/generate.js'
import { joinColumns } from '../../src/formats/shots/columns.js'
import { cliffordOf, modelOf } from '../support/error-models.js'
import { largestGap } from '../support/sampling.js'

const colourCode = printCircuit(
  generateCircuit({
    code: 'color_code',
    task: 'memory_xyz',
    distance: 3,
    rounds: 4,
    afterCliffordDepolarization: 0.02,
    beforeMeasureFlipProbability: 0.01,
    beforeRoundDataDepolarization: 0.03,
  }),
)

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

import { describe, expect, it } from 'vitest'
import { Circuit, Decoder, ErrorModel, Experiment, Program, unwrap } from '../../../src/index.js'
import { modelOf, noisyMemory } from '../../support/error-models.js'

const chosenFor = (model: ErrorModel.ErrorModel) =>
  unwrap(Decoder.choose(unwrap(ErrorModel.flatten(model)))).family.name

describe('the default decoder of a decomposed model', () => {
  it('fails far less often than matching on a small colour code, exactly', () => {
    const program = unwrap(Program.compile()(unwrap(Circuit.parse(noisyMemory('color_code', 'memory_xyz', 3, 2)))))
    const rateWith = (decoder?: Decoder.Decoder) => unwrap(Experiment.exactRate({ decoder })(program)).logicalErrorRate
    expect(rateWith()).toBeLessThan(0.75 * rateWith(Decoder.matching()))
  })

  it.each([2, 3, 4])('is matching on surface codes of distance %i, whose Y errors are split', (distance) => {
    for (const task of ['rotated_memory_x', 'unrotated_memory_z'] as const) {
      expect(chosenFor(modelOf(noisyMemory('surface_code', task, distance, 3), { decomposeErrors: true }))).toBe(
        'matching',
      )
    }
  })

  // D0 D1 D2 is explained by its own two parts, or by D0 and the edge D1 D2, which flips the observable.
  const chain = (p: number) =>
    unwrap(
      ErrorModel.parse(
        `error(0.01) D0 D1 ^ D2\nerror(0.01) D0 D1\nerror(${p}) D0 L0\nerror(${p}) D1 D2\nerror(0.01) D2`,
      ),
    )

  it('is still chosen when a certain fault makes a lone hyperedge unmatchable', () => {
    const text = 'error(1) D4\nerror(0.1) D0 D1 ^ D2\nerror(0.1) D1 D2 L0'
    expect(chosenFor(unwrap(ErrorModel.parse(text)))).toBe('matching')
  })

  it('is matching as long as that predicts every lone hyperedge', () => {
    expect([chosenFor(chain(0.001)), chosenFor(chain(0.1))]).toEqual(['matching', 'lookup'])
  })
})

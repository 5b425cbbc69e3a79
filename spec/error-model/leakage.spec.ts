import { describe, expect, it } from 'vitest'
import { parseCircuit } from '../../src/circuit/parse.js'
import { compile } from '../../src/compile/compile.js'
import { unwrap } from '../../src/core/errors.js'
import { modelOfProgram } from '../../src/engines/error-model.js'
import * as Sample from '../../src/engines/public-sample.js'
import { parseErrorModel } from '../../src/error-model/parse.js'
import { printErrorModel } from '../../src/error-model/print.js'

const modelOf = (text: string) => modelOfProgram(compile(parseCircuit(text.replaceAll(';', '\n'))), false, {})

/** The chance of each error by its detectors: given its herald, if it has one. */
const chancesOf = (text: string) =>
  Object.fromEntries(
    modelOf(text).entries.flatMap((entry) => {
      if (entry.kind !== 'error') return []
      const chance = entry.tag === '' ? entry.probability : Number(entry.tag.split('=')[1])
      return [[entry.parts.map(({ detectors }) => detectors.join()).join('^'), Number(chance.toFixed(6))]]
    }),
  )

const ends = (...lookbacks: number[]) => lookbacks.map((lookback) => `DETECTOR rec[-${lookback}]`).join(';')

describe('the error model of leakage and loss', () => {
  const twoGates = 'LEAKAGE(0.2) 0;CZ 0 1;LEAKAGE(0.25) 0;CZ 0 2'

  it('gives a herald each partner, by the chance that the leak came before that gate', () => {
    const chances = chancesOf(`${twoGates};HERALD_LEAKAGE_EVENT 0;M 1 2;${ends(3, 2, 1)}`)
    expect(chances).toEqual({ 0: 0.4, '0^1': 0.25, '0^2': 0.5 })
  })

  it('leaves to ordinary errors what no herald tells: missed, unread, or relaxed before the check', () => {
    expect(chancesOf(`${twoGates};HERALD_LEAKAGE_EVENT(0.5) 0;M 1 2;${ends(3, 2, 1)}`)).toEqual({
      0: 0.2,
      1: 0.05,
      2: 0.1,
      '0^1': 0.25,
      '0^2': 0.5,
    })
    expect(chancesOf(`${twoGates};HERALD_LEAKAGE_EVENT 0;M 1 2;${ends(2, 1)}`)).toEqual({ 0: 0.1, 1: 0.2 })
    expect(chancesOf(`LEAKAGE(0.2) 0;CZ 0 1;RELAX(0.5) 0;HERALD_LEAKAGE_EVENT 0;M 1;${ends(2, 1)}`)).toEqual({
      0: 0.1,
      1: 0.05,
      '0^1': 0.5,
    })
  })

  it('reaches back only to where the qubit was last known good, and on until it is reset', () => {
    const check = 'HERALD_LEAKAGE_EVENT 0'
    const text = `LEAKAGE(0.1) 0;CZ 0 1;${check};CZ 0 2;RL 0;LEAKAGE(0.1) 0;CZ 0 3;${check};M 1 2 3;${ends(5, 4, 3, 2, 1)}`
    expect(chancesOf(text)).toEqual({ 0: 0.1, 1: 0.1, '0^2': 0.5, '0^3': 0.5, '1^4': 0.5 })
  })

  it('spares the partner of a lost qubit where the skipped gate did nothing to it', () => {
    const chances = chancesOf(`LOSS(0.1) 0;CZ 0 1;HERALD_LOSS_EVENT 0;M 0 1;${ends(3, 2, 1)}`)
    expect(chances).toEqual({ 0: 0.1, '0^1': 0.5 })
  })

  it.each(['RL 0', 'LEAKAGE(0) 0', 'LOSS(0) 0', 'RELAX(0.1) 0'])(
    'has no caveat where no qubit goes out: %s',
    (step) => {
      expect(modelOf(`${step};X_ERROR(0.1) 0;HERALD_LEAKAGE_EVENT 0;M 0;${ends(2, 1)}`).caveats ?? []).toEqual([])
    },
  )

  it('carries its caveat, and survives as text', () => {
    const model = modelOf(`${twoGates};HERALD_LEAKAGE_EVENT 0;M 1 2;${ends(3, 2, 1)}`)
    expect(model.caveats?.map(({ kind }) => kind)).toEqual(['leakage-model'])
    const text = printErrorModel(model)
    expect(text).toContain('detector[herald] D0')
    expect(printErrorModel(parseErrorModel(text))).toBe(text)
    const { caveats } = unwrap(Sample.errorModel({ shots: 1 })(parseErrorModel(text)))
    expect(caveats?.map(({ kind }) => kind)).toEqual(['leakage-model'])
  })
})

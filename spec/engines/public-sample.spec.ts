import { describe, expect, it } from 'vitest'
import { unwrap } from '../../src/core/errors.js'
import { randomAt } from '../../src/core/random.js'
import * as Sample from '../../src/engines/public-sample.js'
import { parseErrorModel } from '../../src/error-model/parse.js'
import * as Shots from '../../src/formats/shots/public.js'
import { cliffordOf } from '../support/error-models.js'
import { errorOf } from '../support/results.js'
import { shotStrings } from '../support/sampling.js'

const rowsOf = (...shots: string[]) => unwrap(Shots.fromBits(shots.map((shot) => [...shot].map(Number))))

describe('Sample', () => {
  const coins = cliffordOf('REPEAT 64 {;RX 0;M 0;}')

  it('repeats from the seed that it reports, and never repeats a batch', () => {
    const first = unwrap(Sample.measurements({ shots: 40_000 })(coins))
    const again = unwrap(Sample.measurements({ shots: 40_000, seed: first.seed })(coins))
    expect(Buffer.from(again.measurements.bytes).equals(first.measurements.bytes)).toBe(true)
    expect(new Set(new BigUint64Array(first.measurements.bytes.buffer)).size).toBe(40_000)
  })

  it('gives flips when the reference shot is skipped', () => {
    const sample = Sample.measurements({ shots: 1, skipReferenceSample: true })
    expect(shotStrings(unwrap(sample(cliffordOf('X 0;X_ERROR(1) 1;M 0 1'))).measurements)).toEqual(['01'])
  })

  it('refuses bad requests before any work', () => {
    expect(errorOf(Sample.measurements({ shots: 1e12 })(coins))._tag).toBe('LimitExceeded')
    expect(errorOf(Sample.detectors({ shots: -1 })(coins)).message).toMatch(/shots must be/)
    expect(errorOf(Sample.detectors({ shots: 1, engine: 'frame' })(cliffordOf('H 0').steps as never)).message).toMatch(
      /program/,
    )
    expect(errorOf(Sample.measurementsToDetectors(coins)(rowsOf('01'))).message).toMatch(/2 bits a shot, but 64/)
  })

  it('samples a model, and replays its errors', () => {
    const model = parseErrorModel('error(1) D0 L0\nerror(0) D1\nrepeat 2 {\nerror(1) D1 ^ D2\nshift_detectors 1\n}')
    expect(shotStrings(unwrap(Sample.errorModel({ shots: 1 })(model)).detectors)).toEqual(['1101'])
    expect(shotStrings(unwrap(Sample.errors({ shots: 1 })(model)).errors)).toEqual(['1011'])
    const { detectors, observables } = unwrap(Sample.errorsToDetectors(model)(rowsOf('1100', '0001')))
    expect([shotStrings(detectors), shotStrings(observables)]).toEqual([
      ['1100', '0011'],
      ['1', '0'],
    ])
  })

  it('takes parities of wide records against the reference and the sweep bits', () => {
    const [width, shots] = [150, 530]
    const random = randomAt('conversion')
    const table = () => Array.from({ length: shots }, () => Array.from({ length: width }, () => Number(random() < 0.5)))
    const [results, sweeps] = [table(), table()]
    const lines = results[0].map((_, i) => `R 0;${i % 3 === 0 ? 'X 0;' : ''}CX sweep[${i}] 0;M(0.1) 0;DETECTOR rec[-1]`)
    const convert = Sample.measurementsToDetectors(cliffordOf(lines.join(';')), {
      sweeps: unwrap(Shots.fromBits(sweeps)),
    })
    expect(Shots.toBits(unwrap(convert(unwrap(Shots.fromBits(results)))).detectors)).toEqual(
      results.map((bits, shot) => bits.map((bit, i) => bit ^ sweeps[shot][i] ^ Number(i % 3 === 0))),
    )
  })

  it('accounts for feedback and lookups that the device left out', () => {
    const body = 'M 2;DETECTOR rec[-1]'
    const fed = cliffordOf(`H 0 1;M 0 1;CX rec[-2] 0;LOOKUP(3) rec[-2] rec[-1] X0;CX 0 2;${body}`)
    const events = (ranWithoutFeedback: boolean) =>
      shotStrings(
        unwrap(Sample.measurementsToDetectors(fed, { ranWithoutFeedback })(rowsOf('000', '101', '111'))).detectors,
      )
    expect(events(false)).toEqual(['0', '1', '1'])
    expect(events(true)).toEqual(['0', '0', '1'])
  })
})

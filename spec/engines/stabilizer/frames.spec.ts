import { describe, expect, it } from 'vitest'
import { generatorState, randomAt } from '../../../src/core/random.js'
import { detectorSampler, measurementSampler } from '../../../src/engines/select.js'
import { joinColumns } from '../../../src/formats/shots/columns.js'
import { cliffordOf } from '../../support/error-models.js'
import { randomCircuit } from '../../support/random-circuit.js'
import { largestGap, parityMeans, shotStrings } from '../../support/sampling.js'

const state = generatorState('frames')
const measure = (text: string, shots: number, engine: 'frame' | 'tableau' = 'frame') =>
  measurementSampler(cliffordOf(text), { engine }).sample(state, shots)

function detect(text: string, shots: number, engine: 'frame' | 'tableau' = 'frame') {
  const { detectors, observables } = detectorSampler(cliffordOf(text), { engine }).sample(state, shots)
  return joinColumns(detectors, observables)
}

describe('the frame sampler', () => {
  it.each(Array.from({ length: 24 }, (_, seed) => seed))('agrees with the tableau on random circuit %i', (seed) => {
    const text = randomCircuit(seed, { lookup: true, noise: seed % 2 === 0 ? 0.2 : 0, length: 25 })
    expect(largestGap(measure(text, 20_000), measure(text, 3000, 'tableau'))).toBeLessThan(6)
  })

  it.each([1, 7, 127, 128, 129, 136, 700])('puts each of %i results and detectors in its place', (width) => {
    const random = randomAt('places', width)
    const flips = Array.from({ length: width }, () => Number(random() < 0.5))
    const inverted = Array.from({ length: width }, () => Number(random() < 0.5))
    const results = flips.map((flip, i) => `M(${flip}) ${inverted[i] ? '!' : ''}0`)
    const parities = flips.map((_, i) => `DETECTOR rec[-${width - i}]\nOBSERVABLE_INCLUDE(${i}) rec[-${i + 1}]`)
    const text = [...results, ...parities].join('\n')
    for (const shots of [1, 130, 600]) {
      expect(shotStrings(measure(text, shots))).toEqual(
        Array(shots).fill(flips.map((flip, i) => flip ^ inverted[i]).join('')),
      )
      expect(shotStrings(detect(text, shots))).toEqual(Array(shots).fill([...flips, ...flips.toReversed()].join('')))
    }
  })

  it('looks back across the seam of its ring in a long loop', () => {
    const text = `REPEAT 130 {;RX 0;M 0;};REPEAT 3000 {;R 0;CX rec[-130] 0;M 0;}`
    for (const shot of shotStrings(measure(text, 3))) {
      expect(shot.slice(130)).toBe(shot.slice(0, -130))
      expect(shot).toMatch(/01/)
    }
  })

  it.each([
    ['X_ERROR(0.001) 0;M 0', 0.001],
    ['X_ERROR(0.9) 0 0;M 0', 0.18],
    ['DEPOLARIZE1(1) 0;M 0', 2 / 3],
    ['DEPOLARIZE2(0.3) 1 0;M 0', 0.16],
    ['PAULI_CHANNEL_1(0.1, 0.2, 0.4) 0;M 0', 0.3],
    ['E(0.2) X1;ELSE_CORRELATED_ERROR(0.5) X1;ELSE_CORRELATED_ERROR(0.25) X0;M 0', 0.1],
    ['HERALDED_PAULI_CHANNEL_1(0.1, 0.2, 0, 0.05) 0', 0.35],
  ])('draws %s at its rate, within 5σ', (text, p) => {
    const shots = 400_000
    const rate = (1 - parityMeans(measure(text, shots))[1]) / 2
    expect(Math.abs(rate - p)).toBeLessThan(5 * Math.sqrt((p * (1 - p)) / shots))
  })

  it.each(['frame', 'tableau'] as const)('compares detectors with the noiseless lookup on the %s', (engine) => {
    // Without noise the results spell 1, and qubit 2 flips. The error makes them 3, which flips qubit 3 instead.
    const text = (p: number) =>
      `X 0;X_ERROR(${p}) 1;M 0 1;LOOKUP(1) rec[-2] rec[-1] X2;LOOKUP(3) rec[-2] rec[-1] X3;M 2 3 4;` +
      'DETECTOR rec[-3];DETECTOR rec[-2];DETECTOR rec[-1]'
    expect(shotStrings(detect(text(0), 2, engine))).toEqual(['000', '000'])
    expect(shotStrings(detect(text(1), 2, engine))).toEqual(['110', '110'])
  })

  it.each(['frame', 'tableau'] as const)('tracks Pauli targets and gauge detectors on the %s', (engine) => {
    const text =
      'H 0 2;CX 0 1;Z_ERROR(1) 1;M 2;DETECTOR rec[-1];OBSERVABLE_INCLUDE(0) Y0 Y1;OBSERVABLE_INCLUDE(1) Z0 Z1'
    expect(new Set(shotStrings(detect(text, 64, engine)))).toEqual(new Set(['010', '110']))
  })

  it('tracks Paulis with no fixed value, which the tableau refuses', () => {
    const text = 'OBSERVABLE_INCLUDE(0) X0;Z_ERROR(1) 0;OBSERVABLE_INCLUDE(0) X0'
    expect(new Set(shotStrings(detect(text, 64)))).toEqual(new Set(['1']))
    expect(() => detect(text, 1, 'tableau')).toThrow(/line 1: .*no fixed value/)
  })
})

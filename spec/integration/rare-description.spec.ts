import { expect, it } from 'vitest'
import { Experiment, unwrap } from '../../src/index.js'
import { runCli } from '../support/cli.js'

const CIRCUIT =
  'X_ERROR(0.2) 0 1 2\nM 0 1 2\nDETECTOR rec[-3] rec[-2]\nDETECTOR rec[-2] rec[-1]\nOBSERVABLE_INCLUDE(0) rec[-1]'

it('rare gives the estimates of its description, curves and post-selection included', async () => {
  const described = { version: 1, kind: 'circuits', circuits: [{ text: CIRCUIT }], seed: '5' } as const
  const work = { effort: 0.001 }
  const rare = (line: string) =>
    JSON.parse(runCli(`rare ${line} --effort 0.001 --processes 1 --seed 5 --json`.split(' '), CIRCUIT).stdout)
  const [ofCircuit] = unwrap(await Experiment.runRare({ ...work, scales: [0.5] })(described)())
  const { curve } = rare('--scale 0.5')
  expect(curve.map(({ rate }) => rate)).toEqual(ofCircuit.curve.map(({ rate }) => rate))
  expect(curve).toHaveLength(2)
  const steane = { version: 1, kind: 'capacity', code: 'steane', p: 0.01, seed: '5' } as const
  const [ofCode] = unwrap(await Experiment.runRare({ ...work, rates: [0.02], postselectedChecks: 'all' })(steane)())
  expect(rare('--code steane --p 0.01,0.02 --postselect all')).toMatchObject({
    decoder: 'vacuous',
    curve: ofCode.curve.map(({ rate, discardRate }) => ({ rate, discard_rate: discardRate })),
  })
  expect((await Experiment.runRare({ scales: [2] })(steane)()).left.message).toMatch(/scales are for circuits/)
  expect((await Experiment.runRare({ rates: [0.1] })(described)()).left.message).toMatch(/not for circuits/)
})

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { unwrap } from '../../src/core/errors.js'
import * as Sample from '../../src/engines/public-sample.js'
import { runCli, scratchFolder } from '../support/cli.js'
import { cliffordOf } from '../support/error-models.js'

const CERTAIN =
  'X_ERROR(1) 0\nM 0 1 0\nDETECTOR rec[-1]\nDETECTOR rec[-2]\nDETECTOR rec[-3]\nOBSERVABLE_INCLUDE(1) rec[-1]\n'
const run = (line: string, input?: string | Uint8Array) => runCli(line.split(' '), input)

function filesWith(contents: Record<string, string>) {
  const folder = scratchFolder()
  for (const [name, text] of Object.entries(contents)) writeFileSync(join(folder, name), text)
  return (name: string) => join(folder, name)
}

describe('the sampling commands', () => {
  it('sample draws what the library does, from the seed that it reports', () => {
    const circuit = 'H 0\nCX 0 1\nM(0.1) 0 1'
    const { bytes, stderr } = run('sample --shots 2e4 --out-format b8', circuit)
    const seed = /^seed: (\d+)\n$/.exec(stderr)?.[1]
    expect(
      bytes.equals(unwrap(Sample.measurements({ shots: 2e4, seed })(cliffordOf(circuit))).measurements.bytes),
    ).toBe(true)
  })

  it('detect places observables as Stim does', () => {
    const path = filesWith({})
    expect(run('detect --append_observables --engine tableau', CERTAIN).stdout).toBe('10101\n')
    expect(run('detect --out_format dets', CERTAIN).stdout).toBe('shot L1 D0 D2\n')
    expect(run(`detect --shots 2 --obs_out ${path('flips')} --obs_out_format hits`, CERTAIN).stdout).toBe('101\n101\n')
    expect(readFileSync(path('flips'), 'utf8')).toBe('1\n1\n')
  })

  it('sample_dem replays the errors that it recorded', () => {
    const path = filesWith({ model: 'error(0.1) D0 D1\nerror(0.5) D1 D2 L0' })
    const first = run(`sample_dem --in ${path('model')} --shots 200 --seed 1 --err_out ${path('errors')}`)
    const replay = (shots: number) =>
      run(`sample_dem --in ${path('model')} --shots ${shots} --replay_err_in ${path('errors')}`)
    expect(new Set(first.stdout.trim().split('\n'))).toEqual(new Set(['000', '110', '011', '101']))
    expect(replay(200).stdout).toBe(first.stdout)
    expect(replay(201)).toMatchObject({ status: 1, stderr: expect.stringMatching(/errors: it holds 200 shots/) })
  })

  it('m2d needs sweep bits for every shot', () => {
    const path = filesWith({ circuit: 'CX sweep[0] 0\nM 0\nDETECTOR rec[-1]', sweeps: '1\n0\n' })
    const convert = (input: string) => run(`m2d --circuit ${path('circuit')} --sweep ${path('sweeps')}`, input)
    expect(convert('1\n1\n').stdout).toBe('0\n1\n')
    expect(convert('1\n1\n1\n').stderr).toMatch(/sweeps: it has fewer shots than standard input/)
    expect(convert('1\n').stderr).toMatch(/sweeps: it has more shots/)
  })

  it('convert splits off observables, and keeps old output when input is cut short', () => {
    const path = filesWith({ circuit: CERTAIN })
    const flags = `--circuit ${path('circuit')} --types DL --out ${path('out')} --out_format dets --obs_out ${path('flips')}`
    expect(run(`convert ${flags}`, '01110\n').status).toBe(0)
    expect(run(`convert ${flags}`, '00000\n011').stderr).toMatch(/standard input, line 2: this shot has 3 bits, but 5/)
    expect(['out', 'flips'].map((name) => readFileSync(path(name), 'utf8'))).toEqual(['shot D1 D2\n', '10\n'])
  })

  it('convert refuses a width that is unknown or contradicted, and one file for two outputs', () => {
    const file = filesWith({})('out')
    expect(run(`convert --num_detectors 2 --out ${file} --obs_out ${file}`).stderr).toMatch(/two outputs/)
    expect(run('convert', '01\n').stderr).toMatch(/width of a shot is unknown/)
    expect(run('convert --num_detectors 2 --bits_per_shot 3', '01\n').stderr).toMatch(/add up to 2/)
  })
})

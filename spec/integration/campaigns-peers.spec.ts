import { execFileSync } from 'node:child_process'
import { statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { sameRate } from '../../scripts/bench/row.js'
import { peerCommand, runPeer } from '../../scripts/peers/run.js'
import { perRoundRate } from '../../src/core/intervals.js'
import { totalsIn, totalsOf, writeSurfaceCircuit } from '../support/campaigns.js'
import { runCli, scratchFolder } from '../support/cli.js'

const sinter = (...args: string[]) =>
  execFileSync(peerCommand('sinter'), args, { encoding: 'utf8', env: { ...process.env, MPLBACKEND: 'Agg' } })

it('has the curves of Stim with PyMatching for d=3 to 11, within four standard deviations', () => {
  const sweep = 'memory --code surface --distance 3,5,7,9,11 --p 0.004,0.006,0.009 --max_errors 300 --seed 1 --json'
  const ours = JSON.parse(runCli(sweep.split(' ')).stdout)
  const points = ours.map(({ distance, p, shots }) => ({ distance, p, shots }))
  const theirs = runPeer<number[]>('campaigns.py', { job: 'curves', points })
  const counts = theirs.map((errors, index) => ({ errors, shots: ours[index].shots }))
  expect(counts).toHaveLength(15)
  for (const [index, count] of counts.entries()) expect(sameRate(ours[index], count)).toMatchObject({ agrees: true })
  const pooled = (rows) => ({
    errors: rows.reduce((sum, { errors }) => sum + errors, 0),
    shots: rows.reduce((sum, { shots }) => sum + shots, 0),
  })
  expect(sameRate(pooled(ours), pooled(counts))).toMatchObject({ agrees: true })
})

it("converts to rates per round as sinter's function does", () => {
  const cases = [1e-3, 0.3, 0.6, 0.99].flatMap((rate) => [1, 4].map((k) => [rate, 9, k]))
  const theirs = runPeer<number[]>('campaigns.py', { job: 'per_round', cases })
  expect(cases.map(([rate, rounds, k]) => perRoundRate(rate, rounds, k))).toEqual(
    theirs.map((x) => expect.closeTo(x, 12)),
  )
})

it('shares a file with sinter, which reads, combines and plots it; and resumes from what sinter combined', () => {
  const folder = scratchFolder()
  const [file, combined, picture] = ['results.csv', 'combined.csv', 'plot.png'].map((name) => join(folder, name))
  const circuits = [3, 5].flatMap((d) => [0.005, 0.01].map((p) => writeSurfaceCircuit(folder, d, p)))
  const args = [
    'collect',
    '--circuits',
    ...circuits,
    ...'--decoders pymatching --metadata_func auto --quiet'.split(' '),
  ]
  const collect = (shots: string, ...more: string[]) =>
    runCli([...args, '--max_shots', shots, '--seed', '1', '--count_detection_events', ...more])

  sinter(...args, '--max_shots', '500', '--processes', '1', '--save_resume_filepath', file)
  for (const shots of ['1000', '3000']) expect(collect(shots, '--save_resume_filepath', file).status).toBe(0)
  const read = runPeer<object[]>('campaigns.py', { job: 'read', path: file })
  expect(read).toHaveLength(8)
  expect(read).toEqual(
    expect.arrayContaining(
      totalsIn(file).map(({ shots, errors, decoder, metadata }) => ({ shots, errors, decoder, metadata })),
    ),
  )

  writeFileSync(combined, sinter('combine', file))
  expect(totalsIn(combined)).toEqual(totalsOf(runCli(['combine', file]).stdout))
  collect('5000', '--save_resume_filepath', combined)
  expect(totalsIn(combined).filter(({ spans }) => spans.length > 0)).toEqual(totalsOf(collect('5000').stdout))

  sinter('plot', '--in', file, '--x_func', 'm.p', '--group_func', 'm.d', '--out', picture)
  expect(statSync(picture).size).toBeGreaterThan(10_000)
})

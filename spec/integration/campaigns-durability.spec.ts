import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { expect, it } from 'vitest'
import { randomAt } from '../../src/core/random.js'
import { shotsIn, start, startCli, totalsIn, totalsOf, until, writeSurfaceCircuit } from '../support/campaigns.js'
import { cliPath, runCli, scratchFolder } from '../support/cli.js'

function setUp(limits: string, folder = scratchFolder()) {
  const circuits = [writeSurfaceCircuit(folder, 3, 0.01), writeSurfaceCircuit(folder, 5, 0.003)]
  const plain = [
    'collect',
    '--circuits',
    ...circuits,
    ...`--decoders matching --metadata_func auto ${limits}`.split(' '),
  ]
  const file = join(folder, 'results.csv')
  return { folder, file, plain, saving: [...plain, '--save_resume_filepath', file] }
}

it('ends in the counts of an unbroken run after fifty kills at random moments', async () => {
  const { folder, file, plain, saving } = setUp('--seed 3 --count_detection_events --max_batch_seconds 0.005')
  const random = randomAt('kills')
  for (let kill = 0; kill < 50; kill++) {
    const before = shotsIn(file)
    // The circuits take turns at being first.
    const args = kill % 4 < 2 ? saving : saving.with(2, saving[3]).with(3, saving[2])
    const run = startCli([...args, '--max_shots', '1e12', '--processes', String(1 + (kill % 2))])
    // Some die while starting, locking or mending, some at their first saves, and some once threads have taken over.
    if (kill % 3 > 0) await until(() => shotsIn(file) > before || !run.isRunning())
    await setTimeout(random() * [400, 60, 900][kill % 3])
    expect(await run.stop(), run.output.stderr).toBeNull()
    // A kill seldom lands inside a write, so tear some lines by hand.
    if (kill % 5 === 4) truncateSync(file, statSync(file).size - Math.floor(200 * random()))
  }
  const [noisy, quiet] = totalsIn(file)
  const limits = [
    '--max_errors',
    String(Math.max(noisy.errors, quiet.errors) + 1000),
    '--max_shots',
    String(Math.max(noisy.shots, quiet.shots) + 123_456),
  ]
  expect(runCli([...saving, ...limits]).status).toBe(0)
  expect(totalsIn(file)).toEqual(totalsOf(runCli([...plain, ...limits]).stdout))
  expect(readdirSync(folder).filter((name) => name.includes('lock'))).toEqual([])
})

it.each(['SIGINT', 'SIGTERM'] as const)('refuses a second run on the file, and saves on %s', async (signal) => {
  const { file, saving } = setUp('--max_shots 1e12 --processes 1 --also_print_results_to_stdout')
  const run = startCli(saving)
  await until(() => shotsIn(file) > 0)
  expect(runCli(saving)).toMatchObject({ status: 1, stderr: expect.stringMatching(/another run \(process \d+\)/) })
  expect(await run.stop(signal)).toBe(130)
  expect(readFileSync(file, 'utf8')).toBe(run.output.stdout)
})

it('stops with a message when the file cannot grow, and resumes once it can', () => {
  const { file, plain, saving } = setUp('--seed 1 --max_shots')
  const withShots = (args: string[], shots: string) => args.toSpliced(plain.length, 0, shots)
  const limited = ['-c', 'ulimit -f 2; exec "$@"', 'sh', process.execPath, cliPath, ...withShots(saving, '1e12')]
  const { status, stderr } = spawnSync('sh', limited, { encoding: 'utf8' })
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*results.csv: cannot save results: .*\n$/)])
  expect(readFileSync(file, 'utf8')).toMatch(/"\n$/)
  const shots = String(shotsIn(file) + 1000)
  runCli(withShots(saving, shots))
  expect(totalsIn(file)).toEqual(totalsOf(runCli(withShots(plain, shots)).stdout))
})

it('counts past 2^32 shots, through threads, the file and a resumed run', () => {
  const file = join(scratchFolder(), 'results.csv')
  const circuit = 'X_ERROR(1e-6) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]'
  const args = 'collect --circuits - --decoders vacuous --seed 1 --save_resume_filepath'.split(' ')
  for (const shots of [2 ** 32 + 1, 4.4e9]) {
    runCli([...args, file, '--max_shots', String(shots)], circuit)
    const [total] = totalsIn(file)
    expect(total).toMatchObject({ shots, spans: [{ from: 0, shots }] })
    expect(Math.abs(total.errors - 1e-6 * shots)).toBeLessThan(4 * Math.sqrt(1e-6 * shots))
  }
})

it('writes a Slurm script whose array indices add up to the limit, from disjoint streams', async () => {
  const awkward = join(scratchFolder(), `it's a "$HOME" folder`)
  mkdirSync(awkward)
  const { folder, file, saving } = setUp('--max-shots=30001 --count_detection_events', awkward)
  const script = runCli([...saving, '--slurm', '3']).stdout
  expect(script).toContain('#SBATCH --array=0-2')
  for (const index of ['0', '1', '2', '1']) {
    expect(await start('sh', ['-c', script], { SLURM_ARRAY_TASK_ID: index }).exited).toBe(0)
  }
  const shards = [0, 1, 2].map((index) => join(folder, `results.shard-${index}.csv`))
  expect(new Set(shards.map((shard) => totalsIn(shard)[1].counts.detection_events)).size).toBe(3)
  runCli(['combine', ...shards, '--out', file])
  expect(totalsIn(file).map(({ shots }) => shots)).toEqual([30_001, 30_001])
  expect(runCli(['combine', file, shards[0]]).stderr).toMatch(/same shots twice/)
})

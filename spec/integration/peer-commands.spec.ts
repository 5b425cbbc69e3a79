// A script written for Stim, PyMatching and sinter runs with each replaced by `qecpipe`, or names the flag it lacks.
import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { peerCommand } from '../../scripts/peers/run.js'
import { cliPath, runCli, scratchFolder } from '../support/cli.js'

/** PyMatching prints its usage as an error. */
function helpOf(peer: string, ...args: string[]) {
  const { stdout, stderr } = spawnSync(peerCommand(peer), args, { encoding: 'utf8' })
  return stdout + stderr
}

const commandsOf = (peer: string, help: string) =>
  [...help.matchAll(new RegExp(`^ +${peer} (\\w+)`, 'gm'))].map(([, name]) => name).filter((name) => name !== 'help')

const flagsIn = (help: string) => [
  ...new Set([...help.matchAll(/^ {2,4}(--\w+)(?= [A-Z[{]| {2}|$)/gm)].map(([, f]) => f)),
]

const COMMANDS = [
  ...commandsOf('stim', helpOf('stim', 'help')).map((name) => ['stim', name]),
  ...commandsOf('pymatching', helpOf('pymatching', '--help')).map((name) => ['pymatching', name]),
  // sinter's own list leaves out `predict`.
  ...[...commandsOf('sinter', helpOf('sinter', '--help')), 'predict'].map((name) => ['sinter', name]),
]

const MISSING_COMMANDS = ['repl', 'animate']

/** Arguments with which a command gets as far as looking at a flag that it refuses. */
const REQUIRED: Record<string, string[]> = {
  collect: ['--circuits', '-', '--decoders', 'matching', '--max_shots', '1'],
  plot: ['--in', '-'],
}

describe("the peers' documented flags", () => {
  it('are found', () => expect(COMMANDS.length).toBeGreaterThanOrEqual(17))

  it.each(COMMANDS)('%s %s', (peer, name) => {
    const ours = runCli([name, '--help'])
    if (MISSING_COMMANDS.includes(name)) {
      expect(ours).toMatchObject({ status: 1, stderr: expect.stringContaining(`${name} is not supported`) })
      return
    }
    expect(ours).toMatchObject({ status: 0 })
    const flags = flagsIn(peer === 'stim' ? helpOf(peer, 'help', name) : helpOf(peer, name, '--help'))
    expect(flags.length).toBeGreaterThan(1)
    for (const flag of flags.filter((flag) => !new RegExp(`^ {2}${flag}\\b`, 'm').test(ours.stdout))) {
      const { status, stderr } = runCli([name, ...(REQUIRED[name] ?? []), flag, 'x'])
      expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining(`${flag} is not supported`) })
    }
  })
})

/** Each step reads the peers' files, in $theirs, so that random shots do not differ from there on. */
const SCRIPT = `
  stim gen --code surface_code --task rotated_memory_x --distance 3 --rounds 3 --out=d=3,p=0.01.stim \\
    --after_clifford_depolarization 0.01 --before_measure_flip_probability 0.013 \\
    --after_reset_flip_probability 0.007 --before_round_data_depolarization 0.005
  circuit=d=3,p=0.01.stim
  stim analyze_errors --in $circuit --decompose_errors --fold_loops --out model.dem
  stim sample --shots 256 --seed 5 --in $circuit --out_format r8 > measurements.r8
  stim detect --shots=256 --in $circuit --append_observables --out_format dets --out detected.dets
  stim sample_dem --shots 256 --in model.dem --out /dev/null --err_out errors.hits --err_out_format hits
  stim m2d --circuit $circuit --in $theirs/measurements.r8 --in_format r8 --out events.b8 --out_format b8 \\
    --obs_out observables.01 --obs_out_format 01
  stim sample_dem --shots 256 --in $theirs/model.dem --replay_err_in $theirs/errors.hits --replay_err_in_format hits \\
    --out replayed.dets --out_format dets
  stim convert --in $theirs/detected.dets --in_format dets --circuit $circuit --types DL --out_format 01 > converted.01
  pymatching predict --dem $theirs/model.dem --in events.b8 --in_format b8 --out predicted.01 --out_format 01
  pymatching count_mistakes --dem $theirs/model.dem --in converted.01 --in_format 01 \\
    --in_includes_appended_observables --out mistakes.txt
  (cat $theirs/model.dem; echo 'error(0.1) D24'; echo 'detector(0, 0, 0, 1) D24') > flagged.dem
  sinter predict --dem flagged.dem --dets converted.01 --dets_format 01 --decoder pymatching \\
    --obs_out kept.hits --obs_out_format hits \\
    --postselect_detectors_with_non_zero_4th_coord --discards_out discards.01 --discards_out_format 01
  sinter collect --circuits $circuit --decoders pymatching --metadata_func auto --processes 1 \\
    --max_shots 1000 --max_errors 1000 --save_resume_filepath results.csv --quiet
  sinter combine $theirs/results.csv > combined.csv`

it('a script gives the same files with qecpipe in place of each peer', () => {
  const [theirs, ours] = [scratchFolder(), scratchFolder()]
  const runScript = (cwd: string, commandOf: (peer: string) => string) => {
    const functions = ['stim', 'pymatching', 'sinter'].map((peer) => `${peer}() { ${commandOf(peer)} "$@"; }`)
    writeFileSync(join(cwd, 'script.sh'), [...functions, `theirs='${theirs}'`, SCRIPT].join('\n'))
    const { status, stderr } = spawnSync('bash', ['-eu', 'script.sh'], { cwd, encoding: 'utf8' })
    expect(status, stderr).toBe(0)
  }
  runScript(theirs, (peer) => `'${peerCommand(peer)}'`)
  runScript(ours, () => `'${process.execPath}' '${cliPath}'`)
  const read = (folder: string, file: string) => readFileSync(join(folder, file), 'latin1')
  const decoded = ['predicted.01', 'mistakes.txt', 'kept.hits', 'discards.01', 'combined.csv']
  for (const file of ['events.b8', 'observables.01', 'replayed.dets', 'converted.01', ...decoded]) {
    expect(read(ours, file), file).toBe(read(theirs, file))
  }
  expect(read(ours, 'discards.01')).toContain('1')
})

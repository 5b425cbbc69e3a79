import type { Command } from 'commander'
import { fail } from '../../core/errors.js'
import type { BitRows } from '../../core/shots.js'
import { batchesOf } from '../../engines/batches.js'
import { faultSampler } from '../../engines/stabilizer/faults.js'
import { errorSampler, replayErrors } from '../../engines/stabilizer/replay.js'
import { flattenErrorModel } from '../../error-model/flatten.js'
import type { Mechanisms } from '../../error-model/mechanisms.js'
import { parseErrorModel } from '../../error-model/parse.js'
import { sliceShots } from '../../formats/shots/columns.js'
import { batchShots, requireWholeGroups, type ShotFormat, sectionsOf } from '../../formats/shots/layout.js'
import { inputName, withInput } from '../../node/files.js'
import { readShotFile } from '../../node/shot-files.js'
import { withExamples } from '../flags.js'
import {
  type ObservableFlags,
  requireDistinctOutputs,
  type SamplingFlags,
  seedOf,
  withDetectorOutput,
  withObservableFlags,
  withOptionalOutput,
  withSamplingFlags,
} from '../sampling-flags.js'
import { formatOption } from '../shot-flags.js'

interface Flags extends SamplingFlags, ObservableFlags {
  readonly err_out?: string
  readonly err_out_format: ShotFormat
  readonly replay_err_in?: string
  readonly replay_err_in_format: ShotFormat
}

/** The errors of `--shots` shots, sampled or read. `width` is all that a shot holds. */
async function* errorsOf(flags: Flags, mechanisms: Mechanisms, width: number): AsyncGenerator<BitRows> {
  const { replay_err_in: path, shots } = flags
  if (path === undefined) {
    const sample = errorSampler(mechanisms)
    for (const batch of batchesOf(seedOf(flags), shots, width)) yield sample(...batch)
    return
  }
  let read = 0
  const layout = { measurements: mechanisms.probabilities.length }
  for await (const errors of readShotFile(path, flags.replay_err_in_format, layout, batchShots(width))) {
    if (read < shots) yield sliceShots(errors, 0, Math.min(errors.count, shots - read))
    read += errors.count
  }
  const mismatch = `it holds ${read} shots, and --shots is ${shots}`
  if (read < shots) fail('InvalidInput', mismatch, { file: inputName(path) })
  if (read > shots) console.error(`warning: ${inputName(path)}: ${mismatch}, so the rest are not replayed`)
}

async function run(flags: Flags): Promise<void> {
  requireWholeGroups(flags.out_format, flags.shots)
  if (flags.obs_out !== undefined) requireWholeGroups(flags.obs_out_format, flags.shots)
  if (flags.err_out !== undefined) requireWholeGroups(flags.err_out_format, flags.shots)
  requireDistinctOutputs(flags.out, flags.obs_out, flags.err_out)
  const [model, mechanisms] = await withInput(flags.in, (bytes) => {
    const parsed = parseErrorModel(bytes)
    return [parsed, flattenErrorModel(parsed)] as const
  })
  const width = model.detectorCount + model.observableCount
  const errorCount = mechanisms.probabilities.length
  await withDetectorOutput(flags, model, 'absent', async (write) => {
    if (flags.err_out === undefined && flags.replay_err_in === undefined) {
      const sampler = faultSampler(mechanisms)
      for (const batch of batchesOf(seedOf(flags), flags.shots, width)) await write(sampler.sample(...batch))
      return
    }
    const sections = sectionsOf({ measurements: errorCount })
    await withOptionalOutput(flags.err_out, flags.err_out_format, sections, async (writeErrors) => {
      for await (const errors of errorsOf(flags, mechanisms, width + errorCount)) {
        await write(replayErrors(mechanisms, errors))
        await writeErrors(errors)
      }
    })
  })
}

export function define(command: Command): void {
  withExamples(command, 'sample_dem --in model.dem --shots 1000 --out events.01 --obs_out flips.01')
    .option('--in <file>', 'the detector error model (default: standard input)')
    .option('--out <file>', 'where to write detection events (default: standard output)')
  withObservableFlags(withSamplingFlags(command))
    .option('--err_out <file>', 'where to write which errors happened, a bit for each')
    .addOption(formatOption('err_out_format'))
    .option('--replay_err_in <file>', 'read which errors happen, instead of sampling them')
    .addOption(formatOption('replay_err_in_format'))
    .action(run)
}

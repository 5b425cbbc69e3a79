import type { Command } from 'commander'
import { type ShotFormat, sectionsOf } from '../../formats/shots/layout.js'
import { withShotOutput } from '../../node/shot-files.js'
import { countMissed, type DecodeFlags, fileDecoder, withDecodeFlags } from '../decode-files.js'
import { withExamples } from '../flags.js'
import { formatOption } from '../shot-flags.js'

interface Flags extends DecodeFlags {
  readonly out_format: ShotFormat
}

async function run(flags: Flags): Promise<void> {
  const { observableCount, batches } = await fileDecoder(flags)
  let missed = 0
  await withShotOutput(flags.out, flags.out_format, sectionsOf({ observables: observableCount }), async (write) => {
    for await (const { predictions } of batches()) {
      missed += countMissed(predictions)
      await write(predictions.observables)
    }
  })
  if (missed > 0) console.error(`warning: in ${missed} shots the correction does not reproduce the syndrome`)
}

export function define(command: Command): void {
  withDecodeFlags(withExamples(command, 'predict --dem model.dem --in events.b8 --out predictions.01'), 'b8')
    .addOption(formatOption('out_format'))
    .action(run)
}

import { type Command, InvalidArgumentError, Option } from 'commander'
import { AXIS_NAMES, type AxisName } from '../../codes/lattices/deformations.js'
import { specOfSize } from '../../codes/registry.js'
import { codeOfSpec } from '../../collect/capacity-kind.js'
import { parsePanqecInput } from '../../collect/panqec-input.js'
import { fail } from '../../core/errors.js'
import { parseNumber } from '../../core/named-spec.js'
import { decoderSpec } from '../../decoders/registry.js'
import { defaultCapacityDecoder } from '../../experiments/capacity-trials.js'
import { inputName, withInput } from '../../node/files.js'
import { pauliModel } from '../../noise/pauli-model.js'
import { ratePointOf } from '../capacity-points.js'
import { choiceFlag, listFlag, positiveCountFlag, probabilityFlag, withExamples } from '../flags.js'
import { type RateFlags, type RatePoint, reportRates, withRateFlags } from '../rate-report.js'

interface Flags extends RateFlags {
  readonly code?: readonly string[]
  readonly distance?: readonly number[]
  readonly p?: readonly number[]
  readonly bias?: readonly number[]
  readonly bias_axis?: 'X' | 'Y' | 'Z'
  readonly direction?: readonly number[]
  readonly deformation?: string
  readonly deformation_axis?: AxisName
  readonly decoder?: readonly string[]
  readonly in?: readonly string[]
}

function biasFlag(text: string): number {
  const bias = /^\s*inf(inity)?\s*$/i.test(text) ? Number.POSITIVE_INFINITY : parseNumber(text.trim())
  if (bias === undefined || bias < 0) throw new InvalidArgumentError('It must be a number of at least 0, or inf.')
  return bias
}

function* pointsOfFlags(flags: Flags): Generator<RatePoint> {
  const { bias_axis: biasAxis, direction, deformation, deformation_axis: deformationAxis } = flags
  const names = flags.code ?? fail('InvalidInput', '--code is needed, such as --code toric-2d:l=5; or give --in FILE')
  const rates = flags.p ?? fail('InvalidInput', '--p is needed, such as --p 0.1,0.15')
  for (const code of names.flatMap((name) => flags.distance?.map((size) => specOfSize(name, size)) ?? name)) {
    for (const bias of flags.bias ?? [undefined]) {
      const model = pauliModel({ p: 0, direction, bias, biasAxis, deformation, deformationAxis })
      for (const decoder of flags.decoder ?? [decoderSpec(defaultCapacityDecoder(codeOfSpec(code), model))]) {
        for (const p of rates) yield ratePointOf({ code, decoder, noise: { ...model, p } })
      }
    }
  }
}

const pointsOfFile = (path: string): Promise<RatePoint[]> =>
  withInput(path, (bytes) => parsePanqecInput(bytes).map((point) => ratePointOf(point, inputName(path))))

async function run(flags: Flags): Promise<void> {
  let points = flags.in === undefined ? [...pointsOfFlags(flags)] : []
  for (const path of flags.in ?? []) points = points.concat(await pointsOfFile(path))
  if (points.some(({ labels }) => labels.p === 0) && flags.max_errors !== undefined && flags.max_shots === undefined) {
    fail('InvalidInput', 'no error ever comes at p=0, so --max_shots is needed')
  }
  await reportRates(points, flags)
}

export function define(command: Command): void {
  command
    .option('--code <specs...>', 'the codes, such as toric-2d:l=5; `qecpipe code --list` shows them')
    .option(
      '--distance <list>',
      'distances, such as 5,7,9, for codes given without a size',
      listFlag(positiveCountFlag),
    )
    .option('--p <list>', 'the chances of an error on each qubit, such as 0.1,0.15', listFlag(probabilityFlag))
    .option('--bias <list>', 'pZ / (pX + pY), such as 10,inf (default: 0.5, depolarising)', listFlag(biasFlag))
    .option('--bias_axis <pauli>', 'the error that --bias favours (default: Z)', choiceFlag(['X', 'Y', 'Z']))
    .option('--direction <x,y,z>', 'the shares of X, Y and Z, such as 1,0,0 for bit flips', listFlag(probabilityFlag))
    .option('--deformation <name>', 'XZZX, XY, XXZZ, X3Z3 or checkerboard-XZZX, if the code has it')
    .option('--deformation_axis <axis>', 'the edges that XZZX changes: x, y or z', choiceFlag(AXIS_NAMES))
    .option('--decoder <specs...>', 'decoders or decoder modules (default: one that suits the code)')
  const ownFlags = command.options.map((option) => option.attributeName())
  command.addOption(
    new Option('--in <files...>', 'PanQEC input files, in place of the flags above').conflicts(ownFlags),
  )
  withExamples(
    withRateFlags(command),
    'capacity --code toric-2d --distance 5,7,9 --p 0.14,0.15,0.16',
    'capacity --code toric-3d:l=6 --p 0.1 --bias 10 --deformation XZZX --decoder sweepmatch',
    'capacity --in input.json --max_shots 10000 --save_resume_filepath results.csv',
  ).action(run)
}

import { type Command, InvalidArgumentError, Option } from 'commander'
import { AXIS_NAMES, type AxisName } from '../../codes/lattices/deformations.js'
import { specOfSize } from '../../codes/registry.js'
import { parsePanqecInput } from '../../collect/panqec-input.js'
import { fail } from '../../core/errors.js'
import { parseNumber } from '../../core/named-spec.js'
import { decoderSpec } from '../../decoders/registry.js'
import { defaultCapacityDecoder } from '../../experiments/capacity-trials.js'
import { inputName, withInput } from '../../node/files.js'
import { pauliModel } from '../../noise/pauli-model.js'
import { ratePointOf, type Subject, subjectOfFile, subjectOfSpec } from '../capacity-points.js'
import { type CodeFlags, isCodeFile, readCode, withCodeFlags } from '../code-input.js'
import { choiceFlag, listFlag, positiveCountFlag, probabilityFlag, withExamples } from '../flags.js'
import { type RateFlags, type RatePoint, reportRates, withRateFlags } from '../rate-report.js'

interface Flags extends RateFlags, CodeFlags {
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

async function subjectsOf(flags: Flags): Promise<Subject[]> {
  const subjects: Subject[] = []
  const ownFile = flags.stabilizers ?? flags.hx ?? flags.hz
  if (ownFile === undefined && flags.code === undefined) {
    fail('InvalidInput', 'give a code, as in --code toric-2d:l=5, or a PanQEC input file with --in')
  }
  for (const spec of flags.code ?? [undefined]) {
    const isNamed = spec !== undefined && !isCodeFile(spec) && ownFile === undefined && !flags.subsystem && !flags.field
    if (isNamed) subjects.push(...(flags.distance?.map((size) => specOfSize(spec, size)) ?? [spec]).map(subjectOfSpec))
    else if (flags.distance !== undefined) fail('InvalidInput', '--distance is for codes that are given by name')
    else subjects.push(subjectOfFile(inputName(spec ?? ownFile), await readCode(spec, flags)))
  }
  return subjects
}

async function pointsOfFlags(flags: Flags): Promise<RatePoint[]> {
  const { bias_axis: biasAxis, direction, deformation, deformation_axis: deformationAxis } = flags
  const models = (flags.bias ?? [undefined]).map((bias) =>
    pauliModel({ p: 0, direction, bias, biasAxis, deformation, deformationAxis }),
  )
  const subjects = await subjectsOf(flags)
  const rates = flags.p ?? fail('InvalidInput', '--p is needed, such as --p 0.1,0.15')
  // The largest code chooses, so that the curves of a threshold share a decoder.
  const largest = (series: string): Subject =>
    subjects.filter((subject) => subject.series === series).reduce((a, b) => (b.code.n > a.code.n ? b : a))
  return subjects.flatMap((subject) =>
    models.flatMap((model) =>
      (flags.decoder ?? [decoderSpec(defaultCapacityDecoder(largest(subject.series).code, model))]).flatMap((decoder) =>
        rates.map((p) => ratePointOf(subject, { ...model, p }, decoder)),
      ),
    ),
  )
}

const pointsOfFile = (path: string): Promise<RatePoint[]> =>
  withInput(path, (bytes) => {
    let subject: Subject | undefined
    return parsePanqecInput(bytes).map(({ code, noise, decoder }) => {
      if (subject?.name !== code) subject = subjectOfSpec(code)
      return ratePointOf(subject, noise, decoder, inputName(path))
    })
  })

async function run(flags: Flags): Promise<void> {
  let points = flags.in === undefined ? await pointsOfFlags(flags) : []
  for (const path of flags.in ?? []) points = points.concat(await pointsOfFile(path))
  if (points.some(({ labels }) => labels.p === 0) && flags.max_errors !== undefined && flags.max_shots === undefined) {
    fail('InvalidInput', 'no error ever comes at p=0, so --max_shots is needed')
  }
  await reportRates(points, flags)
}

export function define(command: Command): void {
  command.option('--code <specs...>', 'codes, such as toric-2d:l=5 (see `qecpipe code --list`), or saved .json codes')
  withCodeFlags(command)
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

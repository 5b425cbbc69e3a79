// PanQEC's input files: lists of codes, error models, decoders and error rates, of which every combination is run.
import * as t from 'io-ts'
import { LENGTH_KEYS } from '../codes/lattices/build.js'
import { LATTICES } from '../codes/lattices/catalogue.js'
import { checked, optional, options, probability, wholeNumber } from '../core/codecs.js'
import { fail } from '../core/errors.js'
import { printNamedSpec } from '../core/named-spec.js'
import { didYouMean, quote } from '../core/suggest.js'
import { decoderSpec, familyNamed, makeDecoder } from '../decoders/registry.js'
import { parseJson } from '../formats/json-text.js'
import type { TextSource } from '../formats/text.js'
import { type PauliModel, pauliModel } from '../noise/pauli-model.js'

const MAX_INPUT_POINTS = 100_000

export interface CapacityPoint {
  /** Specs, as on the command line. */
  readonly code: string
  readonly decoder: string
  readonly noise: PauliModel
}

type Arguments = Readonly<Record<string, unknown>>

const component = options({ name: t.string, parameters: t.unknown })
type Component = t.TypeOf<typeof component>

const groupCodec = options({
  label: t.unknown,
  comments: t.unknown,
  method: optional(component),
  code: component,
  error_model: component,
  decoder: component,
  error_rate: t.union([probability, t.array(probability)], 'a probability or a list of them'),
})

const fileCodec = options({ comments: t.unknown, ranges: t.unknown, runs: t.unknown })

/** Each class's arguments in order, with our name for each, and the defaults in which PanQEC differs from us. */
interface DecoderClass {
  readonly name: string
  readonly keys?: Readonly<Record<string, string>>
  readonly defaults?: Arguments
}

const DECODER_CLASSES: Readonly<Record<string, DecoderClass>> = {
  MatchingDecoder: { name: 'matching', keys: { error_type: 'errorType', weights: 'weights' } },
  UnionFindDecoder: { name: 'union-find' },
  BeliefPropagationOSDDecoder: {
    name: 'bposd',
    keys: { max_bp_iter: 'maxIter', channel_update: 'channelUpdate', osd_order: 'osdOrder', bp_method: 'bpMethod' },
    defaults: { maxIter: 1000, osdOrder: 10, bpMethod: 'min-sum', msScalingFactor: 0, schedule: 'parallel' },
  },
  MemoryBeliefPropagationDecoder: {
    name: 'mbp',
    keys: { max_bp_iter: 'maxIter', alpha: 'alpha', beta: 'beta' },
    defaults: { alpha: 0.4 },
  },
  SweepDecoder3D: { name: 'sweep', keys: { seed: 'seed', max_sweep_factor: 'maxSweepFactor' } },
  SweepMatchDecoder: { name: 'sweepmatch' },
  RotatedSweepDecoder3D: { name: 'rotated-sweep', keys: { seed: 'seed', max_rounds: 'maxRounds' } },
  RotatedSweepMatchDecoder: { name: 'rotated-sweepmatch', keys: { max_rounds: 'maxRounds' } },
  XCubeMatchingDecoder: { name: 'xcube' },
}

const listOf = <A>(value: A | readonly A[]): readonly A[] => (Array.isArray(value) ? value : [value as A])

function requireClass(kind: string, name: string, known: readonly string[]): void {
  if (known.includes(name)) return
  fail('Unsupported', `unknown ${kind} ${quote(name)}${didYouMean(name, known) || `; there are ${known.join(', ')}`}`)
}

/** Each set of arguments, which may be given by name or in order. A null is left out. */
function argumentSets({ name, parameters }: Component, keys: readonly string[]): Arguments[] {
  const codec = options(Object.fromEntries(keys.map((key) => [key, t.unknown])))
  const sets = listOf(parameters ?? {})
  return (sets.length === 0 ? [{}] : sets).map((set) => {
    const named = Array.isArray(set) ? Object.fromEntries(set.map((value, i) => [keys[i] ?? `#${i + 1}`, value])) : set
    const entries = Object.entries(checked(codec, named, `the parameters of ${name}`))
    return Object.fromEntries(entries.filter(([, value]) => value !== null && value !== undefined))
  })
}

function codeSpecs(code: Component): string[] {
  const classes = LATTICES.map(({ className }) => className)
  requireClass('code', code.name, classes)
  const { name, lengths } = LATTICES[classes.indexOf(code.name)]
  const keys = ['L_x', 'L_y', 'L_z']
  return argumentSets(code, keys).map((set) => {
    const size = keys
      .slice(0, lengths)
      .map((key) => checked(wholeNumber(1), set[key] ?? set.L_x, `${code.name}: ${key}`))
    const entries = new Set(size).size === 1 ? [['l', size[0]]] : size.map((side, axis) => [LENGTH_KEYS[axis], side])
    return printNamedSpec({ name, parameters: Object.fromEntries(entries) })
  })
}

const deformationArguments = options({ deformation_axis: optional(t.string) })

function errorModels(model: Component): PauliModel[] {
  requireClass('error model', model.name, ['PauliErrorModel'])
  return argumentSets(model, ['r_x', 'r_y', 'r_z', 'deformation_name', 'deformation_kwargs']).map((set) =>
    pauliModel({
      p: 0,
      direction: ['r_x', 'r_y', 'r_z'].map((key) => checked(probability, set[key], `${model.name}: ${key}`)),
      deformation: checked(optional(t.string), set.deformation_name, `${model.name}: deformation_name`),
      deformationAxis: checked(deformationArguments, set.deformation_kwargs ?? {}, 'deformation_kwargs')
        .deformation_axis,
    }),
  )
}

function decoderSpecs(decoder: Component): string[] {
  requireClass('decoder', decoder.name, Object.keys(DECODER_CLASSES))
  const { name, keys = {}, defaults } = DECODER_CLASSES[decoder.name]
  return argumentSets(decoder, Object.keys(keys)).map((set) => {
    const renamed = Object.fromEntries(Object.entries(set).map(([key, value]) => [keys[key], value]))
    return decoderSpec(makeDecoder(familyNamed(name), { ...defaults, ...renamed }))
  })
}

function addPoints(group: unknown, subject: string, points: CapacityPoint[]): void {
  const { method, code, error_model, decoder, error_rate } = checked(groupCodec, group, subject)
  if (method !== undefined && method.name !== 'direct') {
    fail('Unsupported', `the method ${quote(method.name)} is not supported: only "direct" is`)
  }
  const [codes, models, decoders] = [codeSpecs(code), errorModels(error_model), decoderSpecs(decoder)]
  const rates = listOf(error_rate)
  if (points.length + codes.length * models.length * decoders.length * rates.length > MAX_INPUT_POINTS) {
    fail('LimitExceeded', `it asks for more than the limit of ${MAX_INPUT_POINTS} points`)
  }
  for (const code of codes) {
    for (const model of models) {
      for (const decoder of decoders) for (const p of rates) points.push({ code, decoder, noise: { ...model, p } })
    }
  }
}

export function parsePanqecInput(source: TextSource): CapacityPoint[] {
  const file = checked(fileCodec, parseJson(source), 'a PanQEC input file')
  const points: CapacityPoint[] = []
  for (const key of ['ranges', 'runs'] as const) {
    const groups = listOf(file[key] ?? [])
    for (const [i, group] of groups.entries()) addPoints(group, groups.length > 1 ? `${key}.${i}` : key, points)
  }
  return points.length > 0 ? points : fail('InvalidInput', 'it has no "ranges" or "runs" with an error rate')
}

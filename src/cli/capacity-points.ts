// How a code-capacity experiment is named in tables and in result files.

import type { Code } from '../codes/code.js'
import { codeJson } from '../codes/code-files.js'
import { quantumSubject, quickDistance } from '../codes/distance/distance.js'
import { LENGTH_KEYS, latticeDistance, latticeOf } from '../codes/lattices/build.js'
import { namedDeformation } from '../codes/lattices/deformations.js'
import { codeFamilyNamed, specOfSize } from '../codes/registry.js'
import { codeOfSource } from '../collect/capacity-kind.js'
import { fail } from '../core/errors.js'
import type { Json, JsonObject } from '../core/json.js'
import { parseNamedSpec, printNamedSpec } from '../core/named-spec.js'
import { requireCapacityCode } from '../experiments/capacity-trials.js'
import { inputName } from '../node/files.js'
import type { PauliModel } from '../noise/pauli-model.js'
import { type CodeFlags, isCodeFile, readCode } from './code-input.js'
import type { RatePoint } from './rate-report.js'

/** A code, with what its points are called. */
export interface Subject {
  readonly code: Code
  /** What its tasks hold. */
  readonly source: Json
  readonly name: string
  /** The name without its size, which all the curves of a threshold share. */
  readonly series: string
  readonly distance: number
  readonly isBound: boolean
}

function distanceOf(code: Code): Pick<Subject, 'distance' | 'isBound'> {
  requireCapacityCode(code)
  const known = latticeDistance(code)
  if (known !== undefined) return { distance: known, isBound: false }
  const { upper, isExact } = quickDistance(quantumSubject(code))
  return { distance: upper, isBound: !isExact }
}

export function subjectOfSpec(spec: string): Subject {
  const code = codeOfSource(spec)
  const { name, parameters } = parseNamedSpec(spec)
  const family = codeFamilyNamed(name)
  const sizeKeys = [family.sizeKey, ...(latticeOf(code) === undefined ? [] : ['l', ...LENGTH_KEYS])]
  const rest = Object.entries(parameters).filter(([key]) => !sizeKeys.includes(key.toLowerCase()))
  const series = printNamedSpec({ name: family.name, parameters: Object.fromEntries(rest) })
  const stated = family.sizeKey === 'd' ? parameters.d : undefined
  const size = typeof stated === 'number' ? { distance: stated, isBound: false } : distanceOf(code)
  return { code, source: spec, name: spec, series, ...size }
}

const subjectOfFile = (name: string, code: Code): Subject => ({
  ...{ code, source: codeJson(code), name, series: name },
  ...distanceOf(code),
})

/** A named code at each size, or else the code of a saved file or of the flags. */
export async function subjectsOfCode(
  spec: string | undefined,
  sizes: readonly number[] | undefined,
  flags: CodeFlags = {},
): Promise<Subject[]> {
  const ownFile = flags.stabilizers ?? flags.hx ?? flags.hz
  const isNamed = spec !== undefined && !isCodeFile(spec) && ownFile === undefined && !flags.subsystem && !flags.field
  if (isNamed) return (sizes?.map((size) => specOfSize(spec, size)) ?? [spec]).map(subjectOfSpec)
  if (sizes !== undefined) fail('InvalidInput', '--distance is for codes that are given by name')
  return [subjectOfFile(inputName(spec ?? ownFile), await readCode(spec, flags))]
}

/** Spelling and the last bits of a share must not split a series. */
function noiseMetadata(code: Code, { direction, deformation, deformationAxis }: PauliModel): JsonObject {
  const named = typeof deformation === 'string' ? namedDeformation(code, deformation, deformationAxis) : undefined
  return {
    direction: direction.map((share) => Number(share.toPrecision(12))),
    ...(named && { deformation: named.name }),
    ...(named?.axis && { deformation_axis: named.axis }),
  }
}

function noiseLabel({ direction }: PauliModel, { deformation, deformation_axis }: JsonObject): string {
  const short = (x: number): number => Number(x.toPrecision(4))
  const shares = direction.map(short)
  const odd = shares.findIndex((_, i) => shares[(i + 1) % 3] === shares[(i + 2) % 3])
  const others = direction[(odd + 1) % 3] + direction[(odd + 2) % 3]
  const biased = others === 0 ? `pure-${'XYZ'[odd]}` : `${'XYZ'[odd]}-bias=${short(direction[odd] / others)}`
  const plain = new Set(shares).size === 1 ? 'depolarizing' : odd < 0 ? `XYZ=${shares.join(':')}` : biased
  return [plain, deformation, deformation_axis].filter((part) => part !== undefined).join(',')
}

export function ratePointOf(subject: Subject, noise: PauliModel, decoder: string, file?: string): RatePoint {
  const { code, source, name, series, distance, isBound } = subject
  const described = noiseMetadata(code, noise)
  // Ranges that were built by adding steps give such rates as 0.13999999999999999.
  const p = Number(noise.p.toPrecision(12))
  const metadata = { code: series, d: distance, ...(isBound && { d_is_bound: true }), p, ...described }
  return {
    task: { kind: 'capacity', experiment: { code: source, noise: { ...noise, p } }, decoder, metadata, file },
    labels: { code: name, distance: isBound ? `≤${distance}` : distance, noise: noiseLabel(noise, described), p },
  }
}

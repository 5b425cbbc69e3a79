// How a code-capacity experiment is named in tables and in result files.
import { pauliWeight } from '../algebra/pauli.js'
import type { Code } from '../codes/code.js'
import { LENGTH_KEYS, latticeOf } from '../codes/lattices/build.js'
import { namedDeformation } from '../codes/lattices/deformations.js'
import { logicalsOf } from '../codes/logicals.js'
import { codeFamilyNamed } from '../codes/registry.js'
import { codeOfSpec } from '../collect/capacity-kind.js'
import type { CapacityPoint } from '../collect/panqec-input.js'
import type { JsonObject } from '../core/json.js'
import { parseNamedSpec, printNamedSpec } from '../core/named-spec.js'
import type { PauliModel } from '../noise/pauli-model.js'
import type { RatePoint } from './rate-report.js'

/** The spec without its size, which all the curves of a threshold share. */
function seriesOf(spec: string, code: Code): string {
  const { name, parameters } = parseNamedSpec(spec)
  const family = codeFamilyNamed(name)
  const sizeKeys = [family.sizeKey, ...(latticeOf(code) === undefined ? [] : ['l', ...LENGTH_KEYS])]
  const rest = Object.entries(parameters).filter(([key]) => !sizeKeys.includes(key.toLowerCase()))
  return printNamedSpec({ name: family.name, parameters: Object.fromEntries(rest) })
}

function lightestLogical(code: Code): number {
  const { x, z } = logicalsOf(code)
  let lightest = code.n
  for (let row = 0; row < x.rowCount; row++) lightest = Math.min(lightest, pauliWeight(x, row), pauliWeight(z, row))
  return lightest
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

export function ratePointOf({ code: spec, noise, decoder }: CapacityPoint, file?: string): RatePoint {
  const code = codeOfSpec(spec)
  const distance = lightestLogical(code)
  const described = noiseMetadata(code, noise)
  // Ranges that were built by adding steps give such rates as 0.13999999999999999.
  const p = Number(noise.p.toPrecision(12))
  const metadata = { code: seriesOf(spec, code), d: distance, p, ...described }
  return {
    task: { kind: 'capacity', experiment: { code: spec, noise: { ...noise, p } }, decoder, metadata, file },
    labels: { code: spec, distance, noise: noiseLabel(noise, described), p },
  }
}

// Codes by name, as `name` or `name:key=value,…`.
import { wholeNumber } from '../core/codecs.js'
import { fail } from '../core/errors.js'
import { parseNamedSpec, printNamedSpec } from '../core/named-spec.js'
import { didYouMean, quote } from '../core/suggest.js'
import type { Code } from './code.js'
import { rotatedSurfaceCode } from './families/surface.js'
import { type CodeFamily, defineFamily } from './family.js'

export const codeFamilies: readonly CodeFamily[] = [
  defineFamily(
    { name: 'surface', summary: 'rotated surface code', example: 'surface:d=5', sizeKey: 'd' },
    { d: wholeNumber(1) },
    ({ d }) => rotatedSurfaceCode({ width: d, height: d, fieldOrder: 2 }),
  ),
]

const namesOf = ({ name, aliases = [] }: CodeFamily): string[] => [name, ...aliases]

export function codeFamilyNamed(name: string): CodeFamily {
  const family = codeFamilies.find((candidate) => namesOf(candidate).includes(name))
  if (family !== undefined) return family
  const hint = didYouMean(name, codeFamilies.flatMap(namesOf)) || '; `qecpipe code --list` shows them all'
  return fail('InvalidInput', `there is no code named ${quote(name)}${hint}`)
}

/** The spec of a family's member of a given size: `surface` and 5 give `surface:d=5`. */
export function specOfSize(spec: string, size: number): string {
  const { name, parameters } = parseNamedSpec(spec)
  const { sizeKey } = codeFamilyNamed(name)
  if (sizeKey === undefined) fail('InvalidInput', `${name} has no size to set: leave out the distance`)
  if (sizeKey in parameters)
    fail('InvalidInput', `${quote(spec)} sets ${sizeKey} already: leave out that or the distance`)
  return printNamedSpec({ name, parameters: { [sizeKey]: size, ...parameters } })
}

export function parseCode(spec: string): Code {
  const { name, parameters } = parseNamedSpec(spec)
  return codeFamilyNamed(name).build(parameters)
}

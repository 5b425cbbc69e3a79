import type * as t from 'io-ts'
import { checked, options } from '../core/codecs.js'
import type { SpecValue } from '../core/named-spec.js'
import type { Code } from './code.js'

/** A row of the registry: how `name:key=value,…` becomes a code. */
export interface CodeFamily {
  readonly name: string
  readonly aliases?: readonly string[]
  /** A few words, for `code --list`. */
  readonly summary: string
  /** A whole spec of a small member. */
  readonly example: string
  /** The parameter that `--distance` sets, if the family has one. */
  readonly sizeKey?: string
  /** Validates the parameters, whose keys are camelCase. */
  build(parameters: Readonly<Record<string, SpecValue>>): Code
}

/** A family whose parameters are checked against codecs before `build` sees them. */
export const defineFamily = <Props extends t.Props>(
  row: Omit<CodeFamily, 'build'>,
  props: Props,
  build: (parameters: t.TypeOf<t.TypeC<Props>>) => Code,
): CodeFamily => ({ ...row, build: (parameters) => build(checked(options(props), parameters, row.name)) })

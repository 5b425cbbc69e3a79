// The options of the public distance functions, for quantum and classical codes alike.
import * as t from 'io-ts'
import { oneOf, optional, positive, seed, wholeNumber, withDefault } from '../../core/codecs.js'
import type { Seed } from '../../core/random.js'
import type { SearchControl } from './search.js'

export interface BoundOptions extends SearchControl {
  /** How many to run, for each of X and Z on a CSS code. The default is 200. */
  readonly trials?: number
  /** The default is 0, so that results repeat. */
  readonly seed?: Seed
  /** Stops at an operator this light. */
  readonly target?: number
}

export interface TypeOption {
  /** Counts only logical operators made of this Pauli alone. */
  readonly type?: 'X' | 'Z'
}

const callback = t.Function as unknown as t.Type<NonNullable<SearchControl['onProgress']>>

export const controlProps = { timeLimit: optional(positive), onProgress: optional(callback) }
export const typeProps = { type: optional(oneOf('X', 'Z')) }
export const boundProps = {
  ...controlProps,
  trials: withDefault(wholeNumber(1), 200),
  seed: withDefault(seed, 0),
  target: optional(wholeNumber(1)),
}

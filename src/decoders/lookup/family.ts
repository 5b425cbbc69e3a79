import { oneOf, optional, options, wholeNumber, withDefault } from '../../core/codecs.js'
import { correctionOf, shotByShot } from '../corrections.js'
import type { DecoderFamily } from '../decoder.js'
import type { DecodingProblem } from '../problem.js'
import { boundedTable, countErrors, MAX_LISTED_ERRORS } from './bounded-table.js'
import { type Component, componentsOf, fullTable, MAX_TABLE_BYTES, tableBytes } from './full-table.js'
import { type Criterion, chanceOfNoFault, columnPlaces, jointPlaces } from './places.js'

export interface LookupParameters {
  /** `likelihood` picks the likeliest logical class, which no decoder can beat. `weight` picks the fewest faults. */
  readonly by: Criterion
  /** Lists only errors of at most this many faults. Any other syndrome is missed. */
  readonly maxWeight?: number
}

/** A code's X and Z errors share a table where that fits, and are otherwise taken as independent. */
function fittingComponents(problem: DecodingProblem): Component[] | undefined {
  const rowCount = problem.detectors.rowCount + problem.observables.rowCount
  for (const placesOf of problem.context === undefined ? [columnPlaces] : [jointPlaces, columnPlaces]) {
    const components = componentsOf(placesOf(problem), rowCount)
    if (tableBytes(components) <= MAX_TABLE_BYTES) return components
  }
  return undefined
}

// Past this, no table fits unless the problem falls into thousands of pieces, and finding that out takes long.
const MAX_COLUMNS = 100_000

export const lookupFamily: DecoderFamily<LookupParameters> = {
  name: 'lookup',
  label: 'Lookup table',
  codec: options({
    by: withDefault(oneOf('likelihood', 'weight'), 'likelihood'),
    maxWeight: optional(wholeNumber(0)),
  }) as DecoderFamily<LookupParameters>['codec'],

  objection(problem, { by, maxWeight }) {
    if (problem.probabilities.length > MAX_COLUMNS)
      return `it has more than ${MAX_COLUMNS} faults, too many for a table`
    if (maxWeight === undefined) {
      return fittingComponents(problem)
        ? undefined
        : 'it has too many syndromes for a full table; set max_weight to list only small errors'
    }
    const places = jointPlaces(problem)
    if (by === 'likelihood' && places.some((place) => chanceOfNoFault(place) === 0))
      return 'max_weight cannot rank faults that are certain'
    const count = countErrors(places, maxWeight)
    return count <= MAX_LISTED_ERRORS
      ? undefined
      : `it has more than ${MAX_LISTED_ERRORS} errors of weight up to ${maxWeight}`
  },

  build(problem, { by, maxWeight }) {
    const { rowCount } = problem.detectors
    const table =
      maxWeight === undefined
        ? fullTable(fittingComponents(problem) ?? [], rowCount, by)
        : boundedTable(jointPlaces(problem), rowCount, by, maxWeight)
    return shotByShot(problem, (events) => correctionOf(problem, Uint32Array.from(table(events)).sort(), events))
  },
}

// The options that graph decoders take on codes: which type of error to decode, and weights in place of the model's.
import * as t from 'io-ts'
import { finite, oneOf, optional } from '../core/codecs.js'
import { symptomKey } from './corrections.js'
import type { BatchDecoder } from './decoder.js'
import type { DecodingProblem } from './problem.js'
import { joinSectors, type Sector, sectorProblem, sectorsObjection } from './sectors.js'

export interface CodeOptions {
  /** On a CSS code, decode only these errors. A syndrome of the other type is then missed. */
  readonly errorType?: Sector
  /** On a code, two lists: the weight of an X error on each qubit, and of a Z error. */
  readonly weights?: readonly (readonly number[])[]
}

const weightList = t.readonlyArray(finite, 'a list of numbers')

export const codeOptionCodecs = {
  errorType: optional(oneOf('X', 'Z')),
  weights: optional(t.readonlyArray(weightList, 'two lists of numbers, for X and for Z errors')),
}

/** Only ratios of weights matter, and weights up to this survive the trip through a probability. */
const HEAVIEST = 16

/**
 * Columns with one symptom are one edge, and the graph would add their probabilities, which makes it lighter than any
 * of them. So only the lightest is kept, with the cost of the cheapest change to the set of those that are negative.
 */
function mergedWeights(problem: DecodingProblem, weights: readonly number[]): Map<number, number> {
  const edges = new Map<string, { column: number; cost: number; sign: number }>()
  for (const [column, weight] of weights.entries()) {
    const key = symptomKey(problem, column)
    const edge = edges.get(key) ?? { column, cost: Number.POSITIVE_INFINITY, sign: 1 }
    edges.set(key, {
      column: weight < weights[edge.column] ? column : edge.column,
      cost: Math.min(edge.cost, Math.abs(weight)),
      sign: weight < 0 ? -edge.sign : edge.sign,
    })
  }
  return new Map([...edges.values()].map(({ column, cost, sign }) => [column, sign * cost]))
}

function reweighted(problem: DecodingProblem, weights: NonNullable<CodeOptions['weights']>): DecodingProblem {
  const merged = mergedWeights(problem, weights.flat())
  const heaviest = [...merged.values()].reduce((most, weight) => Math.max(most, Math.abs(weight)), 0) || 1
  const probabilities = new Float64Array(problem.probabilities.length)
  for (const [column, weight] of merged) probabilities[column] = 1 / (1 + Math.exp(HEAVIEST * (weight / heaviest)))
  return { ...problem, context: undefined, probabilities }
}

function adjusted(problem: DecodingProblem, { errorType, weights }: CodeOptions): DecodingProblem {
  const weighted = weights === undefined ? problem : reweighted(problem, weights)
  return errorType === undefined ? weighted : sectorProblem(weighted, errorType)
}

/** Adds to a family's `objection`. */
export const objectionOnCodes =
  (objection: (problem: DecodingProblem) => string | undefined) =>
  (problem: DecodingProblem, options: CodeOptions): string | undefined => {
    const { errorType, weights } = options
    if (errorType === undefined && weights === undefined) return objection(problem)
    if (problem.context === undefined) return 'errorType and weights need a problem built from a code'
    const qubits = problem.probabilities.length / 2
    if (weights !== undefined && (weights.length !== 2 || weights.some(({ length }) => length !== qubits))) {
      return `weights must be two lists, for X and for Z errors, and each must hold ${qubits} numbers`
    }
    return (errorType && sectorsObjection(problem)) ?? objection(adjusted(problem, options))
  }

/** Adds to a family's `build`. */
export const buildOnCodes =
  <Parameters extends CodeOptions>(build: (problem: DecodingProblem, parameters: Parameters) => BatchDecoder) =>
  (problem: DecodingProblem, parameters: Parameters): BatchDecoder => {
    const decoder = build(adjusted(problem, parameters), parameters)
    return parameters.errorType === undefined ? decoder : joinSectors(problem, { [parameters.errorType]: decoder })
  }

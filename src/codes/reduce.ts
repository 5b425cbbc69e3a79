// Lighter logical operators: each is multiplied by stabilizers, so it keeps its action.
import { fieldOf } from '../algebra/field.js'
import { type Matrix, range } from '../algebra/matrix.js'
import { filterRows, scale, selectRows, stack } from '../algebra/matrix-operations.js'
import { commutators, ofType, typeOfRow } from '../algebra/pauli.js'
import { type Code, isCss } from './code.js'
import { deformCode } from './deform.js'
import { operatorQuestion, quickDistance } from './distance/distance.js'
import type { TrialOptions } from './distance/lightest.js'
import { logicalsOf } from './logicals.js'

/** The same code with logical operators that are no heavier, and the lightest possible where a quick search ends. */
export function reduceLogicals(code: Code, options: Partial<TrialOptions> = {}): Code {
  const { deformation } = code
  if (deformation) return deformCode(reduceLogicals(deformation.original, options), deformation.permutations)
  const { x, z } = logicalsOf(code)
  const k = x.rowCount
  if (k === 0) return code
  const field = fieldOf(code.fieldOrder)
  const logicals = stack(x, z)
  const hasTypes = isCss(code)
  const reduce = (row: number): Matrix => {
    const partnerRow = (row + k) % (2 * k)
    const [operator, partner] = [selectRows(logicals, [row]), selectRows(logicals, [partnerRow])]
    const others = filterRows(logicals, (other) => other !== partnerRow)
    const type = hasTypes ? typeOfRow(logicals, row) : undefined
    const question = operatorQuestion(stack(code.checks, others), partner, operator, type)
    const { witness } = quickDistance(
      { questions: [question], witness: (_, vector) => (type ? ofType(vector, type) : vector) },
      options,
    )
    // The search finds some power of the operator.
    const [wanted, found] = [operator, witness].map((each) => commutators(each, partner).values[0])
    return scale(witness, field.multiply(wanted, field.inverse(found)))
  }
  const reduced = (first: number): Matrix =>
    range(k)
      .map((i) => reduce(first + i))
      .reduce((a, b) => stack(a, b))
  return { ...code, logicals: { x: reduced(0), z: reduced(k) } }
}

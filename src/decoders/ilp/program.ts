// The cheapest solution of linear equations modulo a prime, as an integer program for HiGHS: a 0-or-1 variable for
// each choice, and for each equation a whole number of times that its sum wraps round.
import type { Highs, ModelData } from 'highs'
import { fail } from '../../core/errors.js'

/** HiGHS is exponential in the worst case, and is of no use long before this many choices. */
export const MAX_CHOICES = 200_000

/** Adds `values[i]`, from 1 to the modulus − 1, to the equation `rows[i]`. */
export interface Choice {
  readonly rows: readonly number[]
  readonly values: readonly number[]
  readonly cost: number
}

/** At most one of a group's choices is taken: exactly one if it is forced. */
export interface Group<Member extends Choice> {
  readonly choices: readonly Member[]
  readonly isForced: boolean
}

export interface ModularProgram<Member extends Choice> {
  readonly modulus: number
  readonly rowCount: number
  readonly groups: readonly Group<Member>[]
}

let highs: Highs | undefined
let loading: Promise<void> | undefined

export function loadHighs(): Promise<void> {
  loading ??= import('highs').then(async (module) => {
    // Its declarations describe the CommonJS build, where the loader is one `default` deeper.
    highs = await (module.default as unknown as () => Promise<Highs>)()
  })
  return loading
}

/** Rows are the equations and then the groups. Columns are the choices and then the wraps. */
function modelOf(
  { modulus, rowCount, groups }: ModularProgram<Choice>,
  solver: Highs,
): Omit<ModelData, 'rowLower' | 'rowUpper'> {
  const starts = [0]
  const indices: number[] = []
  const values: number[] = []
  const colCost: number[] = []
  const colUpper: number[] = []
  const largestSums = new Float64Array(rowCount)
  function addColumn(rows: readonly number[], entries: readonly number[], cost: number, upper: number): void {
    for (let i = 0; i < rows.length; i++) {
      indices.push(rows[i])
      values.push(entries[i])
    }
    starts.push(indices.length)
    colCost.push(cost)
    colUpper.push(upper)
  }
  groups.forEach(({ choices }, group) => {
    for (const choice of choices) addColumn([...choice.rows, rowCount + group], [...choice.values, 1], choice.cost, 1)
    for (const row of new Set(choices.flatMap((choice) => choice.rows))) largestSums[row] += modulus - 1
  })
  for (let row = 0; row < rowCount; row++) addColumn([row], [-modulus], 0, Math.floor(largestSums[row] / modulus))
  const size = { numCols: colCost.length, numRows: rowCount + groups.length }
  return {
    ...size,
    colCost,
    colLower: colCost.map(() => 0),
    colUpper,
    matrix: { ...size, format: 'csc', starts, indices, values },
    integrality: colCost.map(() => solver.constants.variableType.integer),
  }
}

/**
 * Returns a function from right-hand sides to the choices of a proven optimum, or to undefined when there is no
 * solution. Each call has a model of its own, so that earlier calls cannot change how ties fall.
 */
export function modularSolver<Member extends Choice>(
  program: ModularProgram<Member>,
  timeLimit?: number,
): (target: ArrayLike<number>) => Member[] | undefined {
  const solver =
    highs ?? fail('Unsupported', 'ilp has not loaded its solver: await Decoder.load(decoder)() before building')
  const { groups } = program
  const choices = groups.flatMap((group) => group.choices)
  const data = modelOf(program, solver)
  const isRestCheapest = choices.every(({ cost }) => cost >= 0) && !groups.some(({ isForced }) => isForced)
  const statuses = solver.constants.modelStatus
  return (target) => {
    const sides = Array.from(target)
    if (isRestCheapest && sides.every((side) => side === 0)) return []
    const rowLower = [...sides, ...groups.map(({ isForced }) => Number(isForced))]
    const rowUpper = [...sides, ...groups.map(() => 1)]
    return solver.withModel({ ...data, rowLower, rowUpper }, (model) => {
      model.options.set({ output_flag: false, mip_rel_gap: 0, ...(timeLimit && { time_limit: timeLimit }) })
      const status = model.run().modelStatus
      if (status === statuses.infeasible || status === statuses.unboundedOrInfeasible) return undefined
      if (status === statuses.timeLimit)
        fail('DecodingFailure', `ilp proved no optimum within its time limit of ${timeLimit} s`)
      if (status !== statuses.optimal)
        fail('DecodingFailure', `HiGHS stopped without an optimum, with status ${status}`)
      const { colValue } = model.getSolution()
      return choices.filter((_, column) => colValue[column] > 0.5)
    })
  }
}

// The vocabulary in which lattices are written: points, ranges of them, and Pauli operators on them.

export type Point = readonly number[]
export type Letter = 'X' | 'Y' | 'Z'

/** A Pauli product. Points that hold no qubit are dropped, which is how open boundaries cut checks short. */
export type Operator = readonly (readonly [Point, Letter])[]

export interface Check {
  readonly at: Point
  readonly operator: Operator
}

export interface Layout {
  readonly qubits: readonly Point[]
  readonly checks: readonly Check[]
  /** Paired logical operators, where the lattice has a natural basis. */
  readonly logicals?: { readonly x: readonly Operator[]; readonly z: readonly Operator[] }
}

/** From `first` up to and including `last`. */
export const range = (first: number, last: number, step = 2): number[] =>
  Array.from({ length: Math.max(0, Math.floor((last - first) / step) + 1) }, (_, i) => first + step * i)

/** Every point with a coordinate from each list. The last coordinate varies fastest. */
export const grid = (...axes: readonly (readonly number[])[]): Point[] =>
  axes.reduce<Point[]>((points, axis) => points.flatMap((point) => axis.map((x) => [...point, x])), [[]])

export const modulo = (x: number, period: number): number => ((x % period) + period) % period

export const sumOf = (point: Point): number => point.reduce((sum, x) => sum + x, 0)

export const shifted = (point: Point, offset: Point, times = 1): Point => point.map((x, i) => x + times * offset[i])

/** Brings a point back into the cell of a periodic lattice. */
export type Wrap = (point: Point) => Point

export const torus =
  (periods: readonly number[]): Wrap =>
  (point) =>
    point.map((x, i) => modulo(x, periods[i]))

export const open: Wrap = (point) => point

export const on = (letter: Letter, points: readonly Point[]): Operator => points.map((point) => [point, letter])

export const around = (centre: Point, offsets: readonly Point[], wrap: Wrap): Point[] =>
  offsets.map((offset) => wrap(shifted(centre, offset)))

/** One check at each centre, all of one shape. */
export const checksAt = (centres: readonly Point[], letter: Letter, offsets: readonly Point[], wrap: Wrap): Check[] =>
  centres.map((at) => ({ at, operator: on(letter, around(at, offsets, wrap)) }))

/** One step each way along each of the axes. */
export const steps = (dimension: number, axes: readonly number[]): Point[] =>
  axes.flatMap((axis) => [-1, 1].map((step) => Array.from({ length: dimension }, (_, i) => (i === axis ? step : 0))))

/** The place of each point in a list, or undefined for a point that is not in it. */
export function indexOfPoints(points: readonly Point[]): (point: Point) => number | undefined {
  const places = new Map(points.map((point, place) => [point.join(), place]))
  return (point) => places.get(point.join())
}

export function memberOf(points: readonly Point[]): (point: Point) => boolean {
  const indexOf = indexOfPoints(points)
  return (point) => indexOf(point) !== undefined
}

/** The points that the checks touch, in order of first appearance. */
export const touchedBy = (checks: readonly Check[]): Point[] => [
  ...new Map(checks.flatMap(({ operator }) => operator.map(([point]) => [point.join(), point] as const))).values(),
]

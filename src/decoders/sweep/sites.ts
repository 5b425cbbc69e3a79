// Where the sweep rule acts. A site is the centre of a cube: a vertex of the dual lattice, on which a syndrome is a
// set of loops. Looking along a diagonal it sees three of its faces, and the three edges between them.
import type { PlacedLattice } from '../../codes/lattices/build.js'
import { indexOfPoints, open, type Point, shifted, torus, type Wrap } from '../../codes/lattices/layout.js'
import { rotatedTorus } from '../../codes/lattices/rotated.js'

interface CubeLattice {
  /** From the centre of a cube to three of its faces. */
  readonly basis: readonly Point[]
  isCentre(point: Point): boolean
  wrap(size: readonly number[]): Wrap
}

const cubic: Omit<CubeLattice, 'wrap'> = {
  basis: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  isCentre: (point) => point.every((x) => x % 2 !== 0),
}

const rotated: Omit<CubeLattice, 'wrap'> = {
  basis: [
    [1, 1, 0],
    [1, -1, 0],
    [0, 0, 1],
  ],
  isCentre: ([x, y, z]) => x % 2 === 0 && (x + y) % 4 === 0 && z % 2 === 0,
}

const CUBE_LATTICES: Readonly<Record<string, CubeLattice>> = {
  'toric-3d': { ...cubic, wrap: (size) => torus(size.map((length) => 2 * length)) },
  'planar-3d': { ...cubic, wrap: () => open },
  'rotated-planar-3d': { ...rotated, wrap: () => open },
  'rotated-toric-3d': { ...rotated, wrap: rotatedTorus },
}

/** The sign of a diagonal along each vector of the basis. */
export type Direction = readonly number[]

/** The sites of each direction, as the sweep kernel reads them. */
export function sweepSites(geometry: PlacedLattice, directions: readonly Direction[]): Uint32Array[] {
  const { basis, isCentre, wrap: wrapFor } = CUBE_LATTICES[geometry.lattice.name]
  const wrap = wrapFor(geometry.size)
  const [checkAt, qubitAt] = [indexOfPoints(geometry.checks), indexOfPoints(geometry.qubits)]
  const [noFace, noEdge] = [geometry.checks.length, geometry.qubits.length]
  const neighbours = geometry.checks.flatMap((check) =>
    basis.flatMap((step) => [wrap(shifted(check, step)), wrap(shifted(check, step, -1))]),
  )
  const centres = [...new Map(neighbours.filter(isCentre).map((centre) => [centre.join(), centre])).values()]
  return directions.map((signs) => {
    const step = (from: Point, axis: number): Point => wrap(shifted(from, basis[axis % 3], signs[axis % 3]))
    const sites = centres.flatMap((centre) => {
      const faces = basis.map((_, axis) => checkAt(step(centre, axis)) ?? noFace)
      const edges = basis.map((_, axis) => qubitAt(step(step(centre, axis + 1), axis + 2)) ?? noEdge)
      return faces.filter((face) => face !== noFace).length < 2 ? [] : [...faces, ...edges]
    })
    return Uint32Array.from(sites)
  })
}

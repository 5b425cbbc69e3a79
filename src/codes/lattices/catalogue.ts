// The lattices, one row each.
import type { PauliPermutation } from '../code.js'
import { colour488Layout, colour666PlanarLayout, colour666ToricLayout, isOnZigzag } from './colour-2d.js'
import { colour3dLayout } from './colour-3d.js'
import { edgeAxis, hollowPlanarLayout, planarLayout, toricLayout } from './cubic.js'
import { type Layout, type Point, sumOf } from './layout.js'
import { hollowRhombicLayout, isCheckerboardEdge, rhombicPlanarLayout, rhombicToricLayout } from './rhombic.js'
import { rotatedAxis, rotatedPlanar2dLayout, rotatedPlanar3dLayout, rotatedToric3dLayout } from './rotated.js'
import { xCubeLayout } from './xcube.js'

export interface LatticeDeformation {
  readonly name: string
  /** Present if the deformation acts on the edges along one axis. */
  readonly defaultAxis?: number
  at(qubit: Point, axis?: number): PauliPermutation
}

export interface Lattice {
  readonly name: string
  /** PanQEC's class. */
  readonly className: string
  readonly summary: string
  /** How many lengths make up a size. */
  readonly lengths: 1 | 2 | 3
  /** At most this many qubits for each unit of area or volume, to refuse a size before building it. */
  readonly density: number
  /** The distance is this times the length, plus this, when all lengths are equal. By default it is the length. */
  readonly distance?: readonly [slope: number, offset: number]
  /** Whether unequal lengths may leave a logical operator that is lighter than all those of the basis. */
  readonly hasShortcuts?: boolean
  /** The coordinates that one unit of length spans on a torus, where a drawing could not infer it from small sizes. */
  readonly period?: number
  /** What is wrong with a size, completing "needs …". */
  readonly need?: (size: readonly number[]) => string | undefined
  readonly deformations: readonly LatticeDeformation[]
  layout(size: readonly number[]): Layout
}

const hadamardWhere = (name: string, test: (qubit: Point) => boolean): LatticeDeformation => ({
  name,
  at: (qubit) => (test(qubit) ? 'ZYX' : 'XYZ'),
})

export const xzzx = (axisOf: (qubit: Point) => number, defaultAxis: 'y' | 'z'): LatticeDeformation => ({
  name: 'XZZX',
  defaultAxis: 'xyz'.indexOf(defaultAxis),
  at: (qubit, axis) => (axisOf(qubit) === axis ? 'ZYX' : 'XYZ'),
})

const checkerboard = hadamardWhere('Checkerboard XZZX', isCheckerboardEdge)

const isOdd = (length: number): boolean => length % 2 === 1
const twoOrMore: Lattice['need'] = (size) => (size.includes(1) ? 'lengths of at least 2' : undefined)
const allEven: Lattice['need'] = (size) => (size.some(isOdd) ? 'even lengths' : undefined)

export const LATTICES: readonly Lattice[] = [
  {
    name: 'toric-2d',
    className: 'Toric2DCode',
    summary: 'toric code on a square lattice',
    lengths: 2,
    density: 2,
    need: twoOrMore,
    deformations: [xzzx(edgeAxis, 'y')],
    layout: toricLayout,
  },
  {
    name: 'planar-2d',
    className: 'Planar2DCode',
    summary: 'surface code on a square lattice',
    lengths: 2,
    density: 2,
    deformations: [xzzx(edgeAxis, 'y')],
    layout: planarLayout,
  },
  {
    name: 'rotated-planar-2d',
    className: 'RotatedPlanar2DCode',
    summary: 'surface code on a rotated square lattice',
    lengths: 2,
    density: 1,
    deformations: [xzzx(rotatedAxis, 'y')],
    layout: rotatedPlanar2dLayout,
  },
  {
    name: 'color-666-planar',
    className: 'Color666PlanarCode',
    summary: '6.6.6 colour code on a triangle',
    lengths: 1,
    density: 3,
    distance: [2, 1],
    deformations: [],
    layout: colour666PlanarLayout,
  },
  {
    name: 'color-666-toric',
    className: 'Color666ToricCode',
    summary: '6.6.6 colour code on a torus',
    lengths: 2,
    density: 18,
    distance: [4, 0],
    deformations: [hadamardWhere('X3Z3', isOnZigzag)],
    layout: colour666ToricLayout,
  },
  {
    name: 'color-488',
    className: 'Color488Code',
    summary: '4.8.8 colour code on a torus',
    lengths: 2,
    density: 8,
    period: 8,
    distance: [2, 0],
    deformations: [hadamardWhere('XXZZ', (qubit) => sumOf(qubit) % 4 === 0)],
    layout: colour488Layout,
  },
  {
    name: 'color-3d',
    className: 'Color3DCode',
    summary: 'colour code on a 3-torus',
    lengths: 3,
    density: 12,
    distance: [2, 0],
    need: allEven,
    deformations: [],
    layout: colour3dLayout,
  },
  {
    name: 'toric-3d',
    className: 'Toric3DCode',
    summary: 'toric code on a cubic lattice',
    lengths: 3,
    density: 3,
    need: twoOrMore,
    deformations: [xzzx(edgeAxis, 'y')],
    layout: toricLayout,
  },
  {
    name: 'planar-3d',
    className: 'Planar3DCode',
    summary: 'surface code on a cubic lattice',
    lengths: 3,
    density: 3,
    deformations: [xzzx(edgeAxis, 'z')],
    layout: planarLayout,
  },
  {
    name: 'rotated-planar-3d',
    className: 'RotatedPlanar3DCode',
    summary: 'surface code on a rotated cubic lattice',
    lengths: 3,
    density: 1.5,
    deformations: [xzzx(rotatedAxis, 'z')],
    layout: rotatedPlanar3dLayout,
  },
  {
    name: 'rotated-toric-3d',
    className: 'RotatedToric3DCode',
    summary: 'rotated cubic lattice, periodic in x and y',
    lengths: 3,
    density: 1.5,
    need: ([lx, ly]) => (isOdd(lx * ly) || lx === 1 || ly === 1 ? 'lx and ly of at least 2, not both odd' : undefined),
    deformations: [xzzx(rotatedAxis, 'y')],
    hasShortcuts: true,
    layout: rotatedToric3dLayout,
  },
  {
    name: 'hollow-planar-3d',
    className: 'HollowPlanar3DCode',
    summary: 'cubic surface code with a cavity',
    lengths: 3,
    density: 3,
    deformations: [],
    hasShortcuts: true,
    layout: hollowPlanarLayout,
  },
  {
    name: 'rhombic-toric',
    className: 'RhombicToricCode',
    summary: 'toric code on the rhombic dodecahedral lattice',
    lengths: 3,
    density: 3,
    need: allEven,
    deformations: [checkerboard],
    layout: rhombicToricLayout,
  },
  {
    name: 'rhombic-planar',
    className: 'RhombicPlanarCode',
    summary: 'surface code on the rhombic dodecahedral lattice',
    lengths: 3,
    density: 3,
    need: twoOrMore,
    deformations: [checkerboard],
    layout: rhombicPlanarLayout,
  },
  {
    name: 'hollow-rhombic',
    className: 'HollowRhombicCode',
    summary: 'rhombic surface code with a cavity',
    lengths: 3,
    density: 3,
    need: twoOrMore,
    deformations: [checkerboard],
    hasShortcuts: true,
    layout: hollowRhombicLayout,
  },
  {
    name: 'xcube',
    className: 'XCubeCode',
    summary: 'X-cube fracton model',
    lengths: 3,
    density: 3,
    need: twoOrMore,
    deformations: [xzzx(edgeAxis, 'z')],
    layout: xCubeLayout,
  },
]

import type { Point } from './layout.js'

/** Where a lattice code's qubits and checks are, in the order of its matrices. Deformation leaves it as it is. */
export interface Geometry {
  /** The family's name, such as `toric-3d`. */
  readonly lattice: string
  readonly size: readonly number[]
  readonly qubits: readonly Point[]
  readonly checks: readonly Point[]
  /** The type of each check before any deformation. */
  readonly checkTypes: readonly ('X' | 'Z')[]
}

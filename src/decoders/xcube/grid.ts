/**
 * The cells of a periodic cubic lattice, numbered with z fastest. Cell c holds cube c, whose lowest corner is its
 * vertex, and the three edges that leave that vertex upwards: qubit `axis * count + c`.
 */
export class CellGrid {
  readonly size: readonly number[]
  readonly count: number
  /** For each axis, the coordinate of each cell, the next cell and the previous one. */
  readonly level: readonly Uint32Array[]
  readonly up: readonly Uint32Array[]
  readonly down: readonly Uint32Array[]

  constructor(size: readonly number[]) {
    const strides = [size[1] * size[2], size[2], 1]
    this.size = size
    this.count = size[0] * strides[0]
    this.level = size.map((length, axis) =>
      Uint32Array.from({ length: this.count }, (_, cell) => Math.floor(cell / strides[axis]) % length),
    )
    const moved = (by: number): Uint32Array[] =>
      size.map((length, axis) =>
        this.level[axis].map((level, cell) => cell + (((level + length + by) % length) - level) * strides[axis]),
      )
    this.up = moved(1)
    this.down = moved(-1)
  }

  /** Toggles the four cubes around an edge. */
  toggleCubes(cubes: Uint8Array, axis: number, cell: number): void {
    const first = this.down[(axis + 1) % 3]
    const second = this.down[(axis + 2) % 3]
    cubes[cell] ^= 1
    cubes[first[cell]] ^= 1
    cubes[second[cell]] ^= 1
    cubes[first[second[cell]]] ^= 1
  }
}

/** The chances of an X, a Y and a Z error on each qubit. They exclude one another; qubits are independent. */
export interface QubitNoise {
  readonly x: Float64Array
  readonly y: Float64Array
  readonly z: Float64Array
}

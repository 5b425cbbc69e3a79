// A Clifford gate as steps on four rows: the X and Z rows of its first qubit, then those of its second.
// src/engines/stabilizer/gate-plan.ts derives plans from the gate table, and writes them in this layout.

@unmanaged
export class GateStep {
  to: u32
  from: u32
  /** Whether the rows are exchanged. Otherwise `to` is multiplied by `from`. */
  exchanges: u32
}

@unmanaged
export class GatePlan {
  arity: u32
  /** Two bits for each row: the power of i that it gains after the steps. */
  powers: u32
  stepCount: u32

  // @inline
  step(index: u32): GateStep {
    return changetype<GateStep>(changetype<usize>(this) + offsetof<GatePlan>() + index * offsetof<GateStep>())
  }
}

/** The index, 2·qubit for X and one more for Z, of a plan's row on the qubits listed at `group`. */
// @inline
export function rowIndex(group: usize, row: u32): u32 {
  return 2 * load<u32>(group + 4 * (row >> 1)) + (row & 1)
}

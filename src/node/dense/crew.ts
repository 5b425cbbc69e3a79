// What the main thread and its helpers share. Work is dealt as numbered tickets, one for each block of a pass, so the
// main thread never waits for a helper that has not started.
import { bitsIn, scatter } from '../../core/bits.js'
import { PASS_BYTES } from '../../engines/dense/plan.js'
import { AMPLITUDE_BYTES } from '../../engines/dense/sweeps.js'
import { SCRATCH_BYTES } from '../../engines/dense/workspace.js'
import { kernel } from '../../kernels/generated/dense-shared.js'

export interface Crew {
  readonly memory: WebAssembly.Memory
  readonly counters: Int32Array
  readonly threads: number
}

/** Places in `counters`. The last three describe the current pass, and change only while no ticket is out. */
export const [TAKEN, ISSUED, FINISHED, FAILED, FIRST_TICKET, BLOCKS, SWEEP_BYTES] = [0, 1, 2, 3, 4, 5, 6]

/** Memory holds the sweeps, then each thread's scratch, then the amplitudes. */
export const SWEEPS_AT = 2 ** 16
export const stateAt = (threads: number): number => SWEEPS_AT + PASS_BYTES + threads * SCRATCH_BYTES

/** A function that runs tickets until none is left, and returns how many have been issued. */
export function joinCrew({ memory, counters, threads }: Crew, member: number): () => number {
  const { runSweeps } = kernel.instantiate({ env: { memory } }).exports
  const scratch = stateAt(member)
  return () => {
    for (;;) {
      const ticket = Atomics.load(counters, TAKEN)
      if (ticket === Atomics.load(counters, ISSUED)) return ticket
      if (Atomics.compareExchange(counters, TAKEN, ticket, (ticket + 1) | 0) !== ticket) continue
      try {
        const block = scatter((ticket - counters[FIRST_TICKET]) | 0, bitsIn(counters[BLOCKS]))
        runSweeps(stateAt(threads), block * AMPLITUDE_BYTES, SWEEPS_AT, SWEEPS_AT + counters[SWEEP_BYTES], scratch)
      } catch {
        Atomics.store(counters, FAILED, 1)
      }
      Atomics.add(counters, FINISHED, 1)
      Atomics.notify(counters, FINISHED)
    }
  }
}

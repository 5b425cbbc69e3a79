import { withoutNoise } from '../../compile/noiseless.js'
import type { Program } from '../../compile/program.js'
import { fail } from '../../core/errors.js'
import { Register } from './register.js'
import { runSteps } from './run.js'
import { unroll } from './steps.js'

const TIE = 1e-9

/**
 * What each detector, then each observable, reads in the reference run: no noise, and the likelier outcome of every
 * measurement, 0 on a tie. For a Clifford circuit that is the stabilizer engine's reference.
 */
export function referenceParities(program: Program): Uint8Array {
  const unrolled = unroll(withoutNoise(program), 'detectors')
  if (unrolled.parities.length === 0) return new Uint8Array(0)
  const hasSeveralProbes = unrolled.qubitCount > program.qubitCount + 1
  const record = runSteps(Register.zero('statevector', unrolled.qubitCount), unrolled, {
    random: () => 0,
    occupied: 0,
    decide([zero], { qubit }) {
      // Probes of anticommuting Paulis entangle with each other, and then read at random whatever the noise did.
      if (hasSeveralProbes && qubit >= program.qubitCount && Math.abs(zero - 0.5) < TIE) {
        fail(
          'Unsupported',
          'the dense engine cannot follow observables whose Pauli targets anticommute or are random; keep those of one basis',
        )
      }
      return zero > 0.5 - TIE ? 0 : 1
    },
  })
  return Uint8Array.from(unrolled.parities, (slots) => slots.reduce((parity, slot) => parity ^ record[slot], 0))
}

// What detectors and observables are compared with.
import { withoutNoise } from '../../compile/noiseless.js'
import type { CliffordProgram, Program } from '../../compile/program.js'
import { leavesSmallErrors, twirl } from '../../compile/twirl.js'
import { attempt, fail } from '../../core/errors.js'
import { generatorState } from '../../core/random.js'
import { frameDetectorSampler } from '../stabilizer/frames.js'
import { Register } from './register.js'
import { runSteps } from './run.js'
import { unroll } from './steps.js'

const TIE = 1e-9
/** A random parity of a stabilizer circuit is a fair coin, so it cannot stay hidden in this many shots. */
const PROBE_SHOTS = 128

interface LikeliestRun {
  readonly parities: Uint8Array
  /** Whether some measurement was neither certain nor a fair coin. */
  readonly isBiased: boolean
}

/** Takes the likelier outcome of every measurement, 0 on a tie. */
function likeliestRun(noiseless: Program): LikeliestRun {
  const unrolled = unroll(noiseless, 'detectors')
  const hasSeveralProbes = unrolled.qubitCount > noiseless.qubitCount + 1
  let isBiased = false
  const record = runSteps(Register.zero('statevector', unrolled.qubitCount), unrolled, {
    random: () => 0,
    occupied: 0,
    decide([zero], { qubit }) {
      // Probes of anticommuting Paulis entangle with each other, and then read at random whatever the noise did.
      if (hasSeveralProbes && qubit >= noiseless.qubitCount && Math.abs(zero - 0.5) < TIE) {
        fail(
          'Unsupported',
          'the dense engine cannot follow observables whose Pauli targets anticommute or are random; keep those of one basis',
        )
      }
      isBiased ||= [0, 0.5, 1].every((chance) => Math.abs(zero - chance) >= TIE)
      return zero > 0.5 - TIE ? 0 : 1
    },
  })
  const parities = Uint8Array.from(unrolled.parities, (slots) => slots.reduce((sum, slot) => sum ^ record[slot], 0))
  return { parities, isBiased }
}

/** The stabilizer experiment that a circuit is once its small coherent errors are taken out, if it is one. */
function idealExperiment(noiseless: Program): CliffordProgram | undefined {
  const twirled = attempt(() => twirl(noiseless))
  if (twirled._tag === 'Left' || !leavesSmallErrors(twirled.right)) return undefined
  const ideal = withoutNoise(twirled.right)
  const { detectors, observables } = frameDetectorSampler(ideal).sample(generatorState('reference'), PROBE_SHOTS)
  return [detectors, observables].every(({ bytes }) => bytes.every((byte) => byte === 0)) ? ideal : undefined
}

/**
 * What each detector, then each observable, reads in the likeliest run without noise. For a Clifford circuit that is
 * the stabilizer engine's reference. Small coherent errors count as noise: if they stayed, they could add up until a
 * failure was the likelier outcome, and a rate of p would be reported as 1 − p.
 */
export function referenceParities(program: Program): Uint8Array {
  if (program.detectorCount + program.observableCount === 0) return new Uint8Array(0)
  const noiseless = withoutNoise(program)
  const { parities, isBiased } = likeliestRun(noiseless)
  const ideal = isBiased ? idealExperiment(noiseless) : undefined
  return ideal === undefined ? parities : likeliestRun(ideal).parities
}

// The main job: sample and decode a rotated surface-code memory of d rounds.
import { printCircuit } from '../../../src/circuit/print.js'
import { compile } from '../../../src/compile/compile.js'
import { generatorState } from '../../../src/core/random.js'
import { parseDecoder } from '../../../src/decoders/registry.js'
import { circuitTrials } from '../../../src/experiments/circuit-trials.js'
import { runPeer } from '../../peers/run.js'
import { medianSeconds, type Row, sameRate, timed } from '../row.js'
import { surfaceMemoryCircuit } from '../surface-memory.js'

interface PeerTimes {
  readonly setUp: number
  readonly sampling: number
  readonly decoding: number
  readonly errors: number
  readonly shots: number
}

interface Case {
  readonly distance: number
  readonly p: number
  readonly correlated?: boolean
  readonly target: number
  /** For each of the peer's repeats. We take `OUR_SHARE` times as many. */
  readonly shots: number
}

const OUR_SHARE = 8
/** Stim's sampling gains nothing from larger batches. */
const LARGEST_PEER_BATCH = 2 ** 15

const memory = ({ distance, p, correlated = false, target, shots }: Case): Row => ({
  name: `Sample and decode, d=${distance}, p=${p}${correlated ? ', correlated matching' : ''}`,
  run() {
    const circuit = surfaceMemoryCircuit(distance, p)
    const setUp = timed(() => {
      const decoder = parseDecoder(correlated ? 'correlated-matching' : 'matching')
      const trials = circuitTrials(compile(circuit), { decoder })
      // The first call builds the sampler's tables.
      trials.run(generatorState('set-up'), 1)
      return trials
    })
    const count = { errors: 0, shots: 0 }
    const seconds = medianSeconds((repeat) => {
      const tally = setUp.result.run(generatorState('bench', repeat), OUR_SHARE * shots)
      count.errors += tally.errors
      count.shots += tally.shots
    })
    const ours = seconds / (OUR_SHARE * shots)
    const batch = Math.min(shots, LARGEST_PEER_BATCH)
    const request = { job: 'time_memory', circuit: printCircuit(circuit), shots, batch, correlated }
    const peer = runPeer<PeerTimes>('matching.py', request)
    const { agrees, detail } = sameRate(count, peer)
    return {
      peer: 'Stim + PyMatching',
      unit: 'shot',
      ours,
      theirs: peer.sampling + peer.decoding,
      ourSetUp: setUp.seconds,
      theirSetUp: peer.setUp,
      target,
      agreement: { agrees, detail: `${detail}; ${(peer.decoding / ours).toFixed(1)}× PyMatching alone` },
    }
  },
})

const CASES: readonly Case[] = [
  { distance: 5, p: 0.001, target: 4, shots: 2 ** 19 },
  { distance: 11, p: 0.001, target: 4, shots: 2 ** 15 },
  { distance: 17, p: 0.001, target: 2.5, shots: 2 ** 13 },
  { distance: 25, p: 0.001, target: 2.5, shots: 2 ** 11 },
  { distance: 11, p: 0.005, target: 1.5, shots: 2 ** 13 },
  { distance: 11, p: 0.001, correlated: true, target: 1.5, shots: 2 ** 14 },
  { distance: 11, p: 0.005, correlated: true, target: 1.5, shots: 2 ** 11 },
]

export const rows: readonly Row[] = CASES.map(memory)

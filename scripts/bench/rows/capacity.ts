import { latticeOf } from '../../../src/codes/lattices/build.js'
import { parseCode } from '../../../src/codes/registry.js'
import { generatorState } from '../../../src/core/random.js'
import { parseDecoder } from '../../../src/decoders/registry.js'
import { capacityTrials } from '../../../src/experiments/capacity-trials.js'
import { type PauliModelOptions, pauliModel } from '../../../src/noise/pauli-model.js'
import { runPeer } from '../../peers/run.js'
import { median, type Row, sameRate, timed } from '../row.js'

interface PeerTrials {
  readonly errors: number
  readonly shots: number
  readonly seconds: number
  readonly setUp: number
}

const SHOTS = 10_000

const capacityRow = (spec: string, noise: PauliModelOptions, decoders: [string, string], peerShots: number): Row => ({
  name: `Code-capacity trials, ${spec}, ${decoders[0]}, p=${noise.p}`,
  run() {
    const model = pauliModel(noise)
    const setUp = timed(() => {
      const code = parseCode(spec)
      return { placed: latticeOf(code), trials: capacityTrials(code, model, parseDecoder(decoders[0])) }
    })
    const { placed, trials } = setUp.result
    const runs = [0, 1, 2].map((repeat) => timed(() => trials.run(generatorState('bench', repeat), SHOTS)))
    const theirs = runPeer<PeerTrials>('lattices.py', {
      ...{ job: 'trials', name: placed?.lattice.className, size: placed?.size },
      ...{ ...model, decoder: decoders[1], shots: peerShots },
    })
    return {
      peer: 'PanQEC',
      unit: 'trial',
      ours: median(runs.map(({ seconds }) => seconds)) / SHOTS,
      theirs: theirs.seconds / theirs.shots,
      ourSetUp: setUp.seconds,
      theirSetUp: theirs.setUp,
      target: 50,
      agreement: sameRate(runs[0].result, theirs),
    }
  },
})

const MATCHING: [string, string] = ['matching', 'MatchingDecoder']
const SWEEP_MATCH: [string, string] = ['sweepmatch', 'SweepMatchDecoder']

export const rows: readonly Row[] = [
  capacityRow('toric-2d:l=9', { p: 0.14 }, MATCHING, 1000),
  capacityRow('toric-2d:l=16', { p: 0.1, direction: [1, 0, 0] }, MATCHING, 500),
  capacityRow('toric-3d:l=6', { p: 0.04 }, SWEEP_MATCH, 200),
  capacityRow('toric-3d:l=6', { p: 0.13, bias: 10 }, SWEEP_MATCH, 60),
]

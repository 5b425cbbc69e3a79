// `colour-matching` beside Chromobius, and `search` and `ensemble` beside Tesseract with a beam of 5, on the same shots.
import { readFileSync } from 'node:fs'
import type { Circuit } from '../../../src/circuit/circuit.js'
import { parseCircuit } from '../../../src/circuit/parse.js'
import { type MemoryOptions, memoryExperiment } from '../../../src/codes/circuits/memory.js'
import { parseCode } from '../../../src/codes/registry.js'
import { lowerToClifford } from '../../../src/compile/clifford.js'
import { compile } from '../../../src/compile/compile.js'
import { eventsOf } from '../../../src/core/shots.js'
import type { DecodingProblem } from '../../../src/decoders/problem.js'
import { buildDecoder, parseDecoder } from '../../../src/decoders/registry.js'
import type { EventShots } from '../../../src/engines/sampler.js'
import { extractErrorModel } from '../../../src/error-model/extract.js'
import { flattenErrorModel } from '../../../src/error-model/flatten.js'
import { printErrorModel } from '../../../src/error-model/print.js'
import { applyNoise } from '../../../src/noise/apply.js'
import { type CircuitNoise, si1000, uniform } from '../../../src/noise/circuit-model.js'
import { publicData, runPeer } from '../../peers/run.js'
import { failedShots, failsNoMore, sampleProblem } from '../decoding.js'
import { type Screening, screen } from '../hard-shots.js'
import { type Comparison, FEWEST_FAILURES, type Row, timed } from '../row.js'

const PEERS = { 'colour-matching': 'Chromobius', search: 'Tesseract', ensemble: 'Tesseract' }
type Ours = keyof typeof PEERS

const TARGETS: Readonly<Record<Ours, number>> = { 'colour-matching': 2, search: 2, ensemble: 7 }
/** With `--long`, failures on the public circuits are counted in this many times the shots. */
const LENGTH = process.argv.includes('--long') ? 5 : 1

/** A circuit's errors, for us and as text for the peer. */
interface Subject {
  readonly problem: DecodingProblem
  readonly model: string
}

type Agreement = NonNullable<Comparison['agreement']>

function subjectOf(circuit: Circuit): Subject {
  const model = extractErrorModel(lowerToClifford(compile(circuit)), { foldLoops: false })
  return { problem: flattenErrorModel(model), model: printErrorModel(model) }
}

const publicSubject = (file: string): Subject =>
  subjectOf(parseCircuit(readFileSync(publicData(`circuits/${file}.stim`))))

function byPeer(peer: string, { model }: Subject, shots: EventShots) {
  const { bytes, setUp, seconds } = runPeer<{ bytes: number[]; setUp: number; seconds: number }>('hyperedges.py', {
    job: 'decode',
    peer,
    model,
    shots: Array.from({ length: shots.events.count }, (_, shot) => [...eventsOf(shots.events, shot)]),
  })
  const failed = failedShots({ observables: { ...shots.observables, bytes: Uint8Array.from(bytes) } }, shots)
  return { failed, setUp, seconds }
}

function agreementOf(ours: ReadonlySet<number>, theirs: ReadonlySet<number>, counts: string): Agreement {
  const shared = [...ours].filter((shot) => theirs.has(shot)).length
  const isEnough = theirs.size >= FEWEST_FAILURES
  return {
    agrees: isEnough && failsNoMore(ours, theirs),
    detail: `${counts}, ${shared} of them shared${isEnough ? '' : ', too few to compare'}`,
  }
}

/** Times both sides on a plain random sample, and compares their failures in it. */
function compare(decoder: Ours, subject: Subject, count: number): Comparison {
  const shots = sampleProblem(subject.problem, count, 'bench')
  const peer = byPeer(PEERS[decoder], subject, shots)
  const built = timed(() => buildDecoder(parseDecoder(decoder), subject.problem))
  const warmUp = timed(() => built.result.predict({ ...shots.events, count: Math.ceil(count / 10) }))
  const run = timed(() => built.result.predict(shots.events))
  const ours = failedShots(run.result, shots)
  return {
    peer: PEERS[decoder],
    unit: 'shot',
    ours: run.seconds / count,
    theirs: peer.seconds / count,
    ourSetUp: built.seconds + warmUp.seconds,
    theirSetUp: peer.setUp,
    target: TARGETS[decoder],
    agreement: agreementOf(
      ours,
      peer.failed,
      `${ours.size} and ${peer.failed.size} failures in the same ${count} shots`,
    ),
  }
}

const publicRow = (decoder: Ours, file: string, count: number): Row => ({
  name: `${decoder} on ${file}`,
  needsPublicData: true,
  run: () => compare(decoder, publicSubject(file), count),
})

interface HardTrial {
  readonly judged: readonly Exclude<Ours, 'colour-matching'>[]
  /** More decoders, whose failures also count as hard shots. */
  readonly screens: readonly string[]
  readonly timedShots: number
  readonly countedShots: number
}

/** Rows for a circuit on which Tesseract fails too seldom for its speed. Their failures come from one screening. */
function hardRows(file: string, { judged, screens, timedShots, countedShots }: HardTrial): Row[] {
  const count = LENGTH * countedShots
  let screening: Screening | undefined
  return judged.map((decoder) => ({
    name: `${decoder} on ${file}`,
    needsPublicData: true,
    run() {
      const subject = publicSubject(file)
      const comparison = compare(decoder, subject, timedShots)
      screening ??= screen(
        subject.problem,
        sampleProblem(subject.problem, count, 'bench'),
        [...judged, ...screens],
        (hard) => byPeer(PEERS[decoder], subject, hard).failed,
      )
      const { theirs, hardCount } = screening
      const ours = screening.ours.get(decoder) as ReadonlySet<number>
      const counts = `${ours.size} failures in ${count} shots, and ${theirs.size} in the hardest ${hardCount} alone`
      return { ...comparison, agreement: agreementOf(ours, theirs, counts) }
    },
  }))
}

const ownRow = (decoder: Ours, code: string, memory: MemoryOptions, noise: CircuitNoise, count: number): Row => ({
  name: `${decoder} on ${code}, ${memory.rounds} rounds in ${memory.basis}`,
  run: () => compare(decoder, subjectOf(applyNoise(noise, memoryExperiment(parseCode(code), memory))), count),
})

const COLOUR_5 = 'superdense-colour5-memory-z-p0.001'
const COLOUR_7 = 'superdense-colour7-memory-z-p0.001'
const schedule = 'superdense'

// Of our own circuits, those of bb108 and of the colour code with l=4 had no part in tuning. Those for `search` are noisy,
// so that Tesseract fails often.
export const rows: readonly Row[] = [
  publicRow('colour-matching', COLOUR_5, 50_000),
  publicRow('colour-matching', COLOUR_7, 50_000),
  ownRow('colour-matching', 'color-666-planar:l=4', { rounds: 9, basis: 'X', schedule }, uniform(0.002), 10_000),
  ownRow('colour-matching', 'color-666-planar:l=3', { rounds: 7, basis: 'Z', schedule }, si1000(0.001), 20_000),
  ...hardRows(COLOUR_5, {
    judged: ['search'],
    screens: ['colour-matching', 'bposd'],
    timedShots: 3000,
    countedShots: 100_000,
  }),
  ...hardRows(COLOUR_7, { judged: ['search'], screens: ['colour-matching'], timedShots: 600, countedShots: 450_000 }),
  ...hardRows('bb72-memory-z-p0.003', {
    judged: ['search', 'ensemble'],
    screens: ['search:beam=4'],
    timedShots: 64,
    countedShots: 36_000,
  }),
  ownRow('search', 'color-666-planar:l=2', { rounds: 3, basis: 'X', schedule }, uniform(0.004), 2500),
  ownRow('search', 'bb72', { rounds: 2, basis: 'X', detectors: 'basis' }, uniform(0.009), 500),
  ownRow('search', 'bb90', { rounds: 3, basis: 'Z', detectors: 'basis' }, uniform(0.008), 500),
  ownRow(
    'search',
    'color-666-planar:l=3',
    { rounds: 4, basis: 'Z', schedule, detectors: 'basis' },
    si1000(0.004),
    6000,
  ),
  ownRow(
    'search',
    'color-666-planar:l=4',
    { rounds: 2, basis: 'X', schedule, detectors: 'basis' },
    uniform(0.006),
    6000,
  ),
  ownRow('search', 'bb108', { rounds: 2, basis: 'X', detectors: 'basis' }, uniform(0.009), 500),
  ownRow('ensemble', 'bb90', { rounds: 3, basis: 'Z', detectors: 'basis' }, uniform(0.008), 500),
  ownRow('ensemble', 'bb108', { rounds: 2, basis: 'X', detectors: 'basis' }, uniform(0.009), 500),
]

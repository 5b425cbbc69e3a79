// Chooses the engine for a program, says why, and refuses what cannot run before anything is allocated.
import { fail } from '../core/errors.js'
import { firstNonClifford, lowerToClifford } from './clifford.js'
import { disturbsState } from './noiseless.js'
import type { Operation, Program } from './program.js'
import { findOperation, isLoop, resultCount } from './walk.js'

export const ENGINE_CHOICES = ['auto', 'tableau', 'frame', 'statevector', 'density'] as const
export type EngineChoice = (typeof ENGINE_CHOICES)[number]
export type DenseEngine = 'statevector' | 'density'

export interface RouteRequest {
  readonly engine?: EngineChoice
}

export interface Route {
  readonly engine: Exclude<EngineChoice, 'auto'>
  readonly reason: string
  /** Qubits in use, whatever their indices. */
  readonly qubits: number
  /** An estimate, for one thread. */
  readonly memoryBytes: number
}

export const MAX_DENSE_QUBITS: Readonly<Record<DenseEngine, number>> = { statevector: 27, density: 13 }
/** Operations that one shot may take, counted by target. */
const MAX_UNROLLED_LENGTH = 1e10
/** Results, and detectors, in one shot. */
const MAX_RECORD_LENGTH = 1e9

// Past this, one pass over a density matrix costs more than a thousand trajectories.
const LARGEST_CHEAP_DENSITY = 10
const FRAME_SHOTS_AT_ONCE = 128

export const denseBytes = (engine: DenseEngine, qubits: number): number => 16 * (engine === 'density' ? 4 : 2) ** qubits

export function describeBytes(bytes: number): string {
  const units = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB']
  if (!Number.isFinite(bytes)) return 'more than 1e308 bytes'
  const unit = Math.floor(Math.log2(Math.max(1, bytes)) / 10)
  if (unit >= units.length) return `${bytes.toExponential(1).replace('+', '')} bytes`
  return `${Number((bytes / 1024 ** unit).toPrecision(4))} ${units[unit]}`
}

export function requireDenseSize(engine: DenseEngine, qubits: number): void {
  if (qubits <= MAX_DENSE_QUBITS[engine]) return
  const name = engine === 'density' ? 'density matrix' : engine
  const needed = describeBytes(denseBytes(engine, qubits))
  fail(
    'LimitExceeded',
    `a ${name} of ${qubits} qubits needs ${needed}; the limit is ${MAX_DENSE_QUBITS[engine]} qubits`,
  )
}

/** For every job that runs a program's loops out. */
export function requireRunnableLength(program: Program): void {
  const sizes = [
    [program.unrolledLength, MAX_UNROLLED_LENGTH, 'operations'],
    [program.measurementCount, MAX_RECORD_LENGTH, 'measurements'],
    [program.detectorCount, MAX_RECORD_LENGTH, 'detectors'],
  ] as const
  for (const [size, limit, noun] of sizes) {
    if (size <= limit) continue
    const [longest] = program.steps
      .filter(isLoop)
      .toSorted((a, b) => b.count * b.body.unrolledLength - a.count * a.body.unrolledLength)
    fail('LimitExceeded', `the circuit unrolls to ${size} ${noun}; the limit is ${limit}`, { line: longest?.line })
  }
}

/** Whether nothing but measurements and annotations follows the first result. */
function measuresLast(program: Program): boolean {
  const isReadout = ({ kind }: Operation): boolean => ['measure', 'detector', 'observable', 'annotation'].includes(kind)
  const first = program.steps.findIndex((step) => (isLoop(step) ? step.body.measurementCount : resultCount(step)) > 0)
  return (
    first < 0 || !findOperation({ ...program, steps: program.steps.slice(first) }, (operation) => !isReadout(operation))
  )
}

function choose(program: Program): Pick<Route, 'engine' | 'reason'> {
  const obstacle = firstNonClifford(program)
  if (obstacle === undefined) return { engine: 'frame', reason: 'every gate is Clifford and all noise is Pauli' }
  const { gate, line } = obstacle.source
  const cause = `${gate}${line === undefined ? '' : ` on line ${line}`} is not ${obstacle.kind === 'kraus' ? 'Pauli noise' : 'Clifford'}`
  if (findOperation(program, disturbsState) === undefined) {
    return { engine: 'statevector', reason: `${cause}, and the state stays pure` }
  }
  return program.qubitCount <= LARGEST_CHEAP_DENSITY && measuresLast(program)
    ? { engine: 'density', reason: `${cause}; measurements come last, so one exact pass serves every shot` }
    : { engine: 'statevector', reason: `${cause}; noise is sampled by trajectories` }
}

export function route(program: Program, { engine: wanted = 'auto' }: RouteRequest = {}): Route {
  const { engine, reason } = wanted === 'auto' ? choose(program) : { engine: wanted, reason: 'it was asked for' }
  const qubits = program.qubitCount
  requireRunnableLength(program)
  if (engine === 'statevector' || engine === 'density') {
    requireDenseSize(engine, qubits)
    return { engine, reason, qubits, memoryBytes: denseBytes(engine, qubits) }
  }
  if (wanted !== 'auto') lowerToClifford(program)
  // Frames need a tableau too, for the reference shot of their measurements.
  const tableauBytes = (2 * qubits) ** 2 / 8
  const bitsPerShot = 2 * qubits + program.measurementCount + program.detectorCount
  const memoryBytes = Math.ceil(tableauBytes + (bitsPerShot * (engine === 'frame' ? FRAME_SHOTS_AT_ONCE : 1)) / 8)
  return { engine, reason, qubits, memoryBytes }
}

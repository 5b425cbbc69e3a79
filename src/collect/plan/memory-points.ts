// The points of a memory sweep.

import { caveatsInForce } from '../../circuit/caveats.js'
import { printCircuit } from '../../circuit/print.js'
import { circuitHeralds } from '../../compile/heralds.js'
import type { JsonObject } from '../../core/json.js'
import { namedNoise } from '../../noise/registry.js'
import type { CircuitExperiment } from '../circuit-kind.js'
import { listed, type MemoryDescription, roundsAt } from '../description.js'
import { pause } from '../pause.js'
import { programOfText } from '../programs.js'
import type { RatePoint } from '../rows.js'
import type { Task } from '../task.js'
import {
  circuitExperiment,
  defaultDecoderOf,
  keptObservables,
  settingsMetadata,
  withObservables,
} from './circuit-points.js'
import { decodableCode } from './decodable-code.js'
import { distanceCaveats, distanceLabel, sizeMetadata, storedLabels } from './distance-labels.js'
import type { Basis, MemoryRequest } from './memory-circuit.js'

/** A circuit of the sweep, before decoders are chosen. */
interface SweptCircuit {
  readonly point: Omit<RatePoint, 'task' | 'decoder'>
  readonly notes: Pick<Task, 'caveats' | 'labels' | 'isDefaultSchedule'>
  readonly experiment: CircuitExperiment
  readonly basis: Basis
  /** The noise's p, or a calibration's scale. */
  readonly strength: number
  readonly detectorCount: number
  /** The code's default decoder, if it has one. */
  readonly decoder?: string
}

/** The noise of a point, and what it is filed under. */
interface SweptNoise {
  readonly noise: MemoryRequest['noise']
  readonly strength: number
  readonly labels: JsonObject
  readonly metadata: JsonObject
}

async function sweptNoises(description: MemoryDescription): Promise<SweptNoise[]> {
  if (description.calibration !== undefined) {
    const { calibratedNoises } = await import('./calibrated.js')
    return calibratedNoises(description).map((noise) => ({ ...noise, noise, strength: noise.scale }))
  }
  const name = namedNoise(description.noise ?? 'standard').spec
  return listed(description.p ?? []).map((p) => ({
    noise: { name, p },
    strength: p,
    labels: { p },
    metadata: { p, noise: name },
  }))
}

async function* sweptCircuits(description: MemoryDescription): AsyncGenerator<SweptCircuit> {
  const { rounds: lengths = 'd', basis: bases = 'Z', schedule: asked = 'auto' } = description
  const noises = await sweptNoises(description)
  const strongest = noises.reduce((a, b) => (b.strength > a.strength ? b : a)).noise
  for (const wanted of listed(description.distance)) {
    const code = await decodableCode(description, wanted, strongest)
    const { series, size } = code
    const distances = listed(bases).map((basis) => ({ basis, distance: code.distanceFor(basis) }))
    for (const rounds of listed(lengths).map((length) => roundsAt(length, size.distance))) {
      for (const { basis, distance } of distances) {
        for (const {
          noise,
          strength,
          labels,
          metadata: { p, ...ofNoise },
        } of noises) {
          const { circuit, schedule, circuitDistance, isPlain, hasExtraDetectors } = code.build({
            noise,
            basis,
            rounds,
            allDetectors: description.allDetectors,
          })
          const made = { schedule, circuit_distance: { ...circuitDistance } }
          // Every thread and machine reads the text, so this one does too.
          const experiment = circuitExperiment(printCircuit(circuit), description, size.distance)
          const program = programOfText(experiment.circuit)
          const point = {
            labels: { distance: distanceLabel(distance), ...labels, rounds, basis, ...made },
            metadata: withObservables(program, {
              code: series,
              ...sizeMetadata(size),
              ...(p !== undefined && { p }),
              r: rounds,
              basis,
              ...ofNoise,
              ...(!isPlain && { schedule }),
              ...(hasExtraDetectors && { detectors: 'all' }),
              ...settingsMetadata(description),
            }),
            rounds,
            observables: keptObservables(program, experiment),
          }
          const caveats = [...caveatsInForce(circuit), ...distanceCaveats(distance)]
          const notes = {
            caveats,
            labels: { ...storedLabels(distance, size), ...made },
            isDefaultSchedule: asked === 'auto',
          }
          // Which matching suits heralds depends on the rest of the noise.
          const decoder = circuitHeralds(program) === undefined ? code.decoder : undefined
          yield { point, notes, experiment, basis, strength, detectorCount: program.detectorCount, decoder }
        }
      }
    }
  }
}

/** In each basis the largest, noisiest circuit chooses, so that the curves of a sweep share a decoder. */
function sweepDefaults(circuits: readonly SweptCircuit[]): Record<string, string> {
  const rising = circuits.toSorted((a, b) => a.detectorCount - b.detectorCount || a.strength - b.strength)
  const largest = [...new Map(rising.map((circuit) => [circuit.basis, circuit])).values()]
  return Object.fromEntries(
    largest.map(({ basis, decoder, experiment }) => [basis, decoder ?? defaultDecoderOf(experiment)]),
  )
}

/** Each distance, number of rounds, basis, rate and decoder, in that order. */
export async function memoryPoints(description: MemoryDescription, signal?: AbortSignal): Promise<RatePoint[]> {
  const circuits: SweptCircuit[] = []
  for await (const circuit of sweptCircuits(description)) {
    circuits.push(circuit)
    await pause(signal)
  }
  const isDefaultDecoder = description.decoder === undefined
  const defaults = isDefaultDecoder ? sweepDefaults(circuits) : {}
  return circuits.flatMap(({ point, notes, experiment, basis }) =>
    listed(description.decoder ?? defaults[basis]).map((decoder) => ({
      ...point,
      decoder,
      task: { kind: 'circuit', experiment, decoder, isDefaultDecoder, metadata: point.metadata, ...notes },
    })),
  )
}

// From a program to a sampler, on whichever engine suits it.
import { lowerToClifford } from '../compile/clifford.js'
import type { Program } from '../compile/program.js'
import { type RouteRequest, route } from '../compile/route.js'
import { bytesPerRow } from '../core/shots.js'
import { denseDetectorSampler, denseMeasurementSampler } from './dense/samplers.js'
import type { DetectorSampler, MeasurementSampler } from './sampler.js'
import { type ChoiceOptions, faultsWorthSampling } from './stabilizer/choice.js'
import { faultSampler } from './stabilizer/faults.js'
import { frameDetectorSampler, frameMeasurementSampler } from './stabilizer/frames.js'
import { referenceSample, tableauDetectorSampler, tableauMeasurementSampler } from './stabilizer/tableau-sampler.js'

export interface MeasurementSamplerOptions extends RouteRequest {
  /** Frames take all zeros for their reference shot. If the program cannot give that, results are flips. */
  readonly skipReferenceSample?: boolean
}

export interface DetectorSamplerOptions extends RouteRequest, ChoiceOptions {
  /** 1 for each detector that `sampleEvents` must report. It may leave out the others. */
  readonly relevantDetectors?: Uint8Array
}

export function measurementSampler(program: Program, options: MeasurementSamplerOptions = {}): MeasurementSampler {
  const { engine } = route(program, options)
  if (engine === 'statevector' || engine === 'density') return denseMeasurementSampler(program, engine)
  const clifford = lowerToClifford(program)
  if (engine === 'tableau') return tableauMeasurementSampler(clifford)
  const reference = options.skipReferenceSample
    ? new Uint8Array(bytesPerRow(program.measurementCount))
    : referenceSample(clifford)
  return frameMeasurementSampler(clifford, reference)
}

/** The choice depends on the program and the options alone. */
export function detectorSampler(program: Program, options: DetectorSamplerOptions = {}): DetectorSampler {
  const { engine } = route(program, options)
  if (engine === 'statevector' || engine === 'density') return denseDetectorSampler(program, engine)
  const clifford = lowerToClifford(program)
  if (engine === 'tableau') return tableauDetectorSampler(clifford)
  const mechanisms = options.engine === 'frame' ? undefined : faultsWorthSampling(clifford, options)
  return mechanisms === undefined ? frameDetectorSampler(clifford) : faultSampler(mechanisms, options.relevantDetectors)
}

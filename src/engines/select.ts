// From a program to a sampler, on whichever engine suits it. A routed program is not planned again.
import type { Program } from '../compile/program.js'
import type { DetectorSamplerOptions, MeasurementSamplerOptions } from './engine.js'
import { type RoutingOptions, route } from './route.js'
import type { DetectorSampler, MeasurementSampler } from './sampler.js'

/** A sampler of the program's results. */
export const measurementSampler = (
  program: Program,
  options: RoutingOptions & MeasurementSamplerOptions = {},
): MeasurementSampler => route(program, { ...options, sampled: 'measurements' }).route.measurementSampler(options)

/** A sampler of its detectors and observables. The choice depends on the program and the options alone. */
export const detectorSampler = (
  program: Program,
  options: RoutingOptions & DetectorSamplerOptions = {},
): DetectorSampler => route(program, { ...options, sampled: 'detectors' }).route.detectorSampler(options)

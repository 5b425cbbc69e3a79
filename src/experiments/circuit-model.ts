// What a circuit's decoder is told about its noise.
import { firstNonClifford, lowerToClifford } from '../compile/clifford.js'
import type { Program } from '../compile/program.js'
import { twirl } from '../compile/twirl.js'
import { attempt, fail, unwrap } from '../core/errors.js'
import type { Decoder } from '../decoders/decoder.js'
import { defaultDecoder } from '../decoders/registry.js'
import type { ErrorModel } from '../error-model/error-model.js'
import { type ExtractOptions, extractErrorModel } from '../error-model/extract.js'
import { flattenErrorModel } from '../error-model/flatten.js'
import type { Mechanisms } from '../error-model/mechanisms.js'
import type { ErrorModelSource } from './trials.js'

export interface CircuitModel {
  readonly source: ErrorModelSource
  readonly mechanisms: Mechanisms
  /** Whether the mechanisms are the circuit's own distribution, and so may be sampled in its place. */
  readonly isExact: boolean
}

export function requireMatchingModel(program: Program, model: ErrorModel): void {
  if (model.detectorCount === program.detectorCount && model.observableCount === program.observableCount) return
  const sizeOf = ({ detectorCount, observableCount }: Program | ErrorModel): string =>
    `${detectorCount} detectors and ${observableCount} observables`
  fail('InvalidInput', `the error model has ${sizeOf(model)}, but the circuit has ${sizeOf(program)}`)
}

function extracted(program: Program, options: ExtractOptions): CircuitModel {
  const approximate = { ...options, approximateDisjointErrors: true }
  if (firstNonClifford(program) !== undefined) {
    const mechanisms = flattenErrorModel(extractErrorModel(twirl(program), approximate))
    return { source: 'twirled', mechanisms, isExact: false }
  }
  const clifford = lowerToClifford(program)
  const exact = attempt(() => extractErrorModel(clifford, options))
  const isExact = exact._tag === 'Right' || exact.left._tag !== 'Unsupported'
  const model = isExact ? unwrap(exact) : extractErrorModel(clifford, approximate)
  return { source: 'extracted', mechanisms: flattenErrorModel(model), isExact }
}

/** The given model, or else the circuit's own, or else that of its Pauli twirl; and the default decoder for it. */
export function modelAndDecoder(
  program: Program,
  decoder: Decoder | undefined,
  given: ErrorModel | undefined,
): { readonly model: CircuitModel; readonly decoder: Decoder } {
  if (given !== undefined) requireMatchingModel(program, given)
  const options: ExtractOptions =
    decoder === undefined
      ? { decomposeErrors: true, ignoreDecompositionFailures: true }
      : { decomposeErrors: decoder.family.needsDecomposition ?? false }
  const model: CircuitModel =
    given === undefined
      ? extracted(program, options)
      : { source: 'given', mechanisms: flattenErrorModel(given), isExact: false }
  return { model, decoder: decoder ?? defaultDecoder(model.mechanisms) }
}

// Code-capacity experiments as tasks.
import * as t from 'io-ts'
import type { Code } from '../codes/code.js'
import { parseCode } from '../codes/registry.js'
import { options } from '../core/codecs.js'
import { canonicalJson } from '../core/json.js'
import { sha256 } from '../core/sha256.js'
import { capacityProblem, capacityTrials } from '../experiments/capacity-trials.js'
import { type PauliModel, type PauliModelOptions, pauliModel, pauliModelCodec } from '../noise/pauli-model.js'
import type { ExperimentKind, Outline } from './task.js'

export interface CapacityExperiment {
  /** A spec such as `toric-2d:l=5`. */
  readonly code: string
  readonly noise: PauliModelOptions
}

let latest: { readonly spec: string; readonly code: Code } | undefined

/** The tasks of one code come one after another, so it is built once for them all. */
export function codeOfSpec(spec: string): Code {
  if (latest?.spec !== spec) latest = { spec, code: parseCode(spec) }
  return latest.code
}

/** The fingerprint is of the problem itself, so it does not depend on how the code or the noise was spelt. */
export function outlineCapacity(code: Code, model: PauliModel): Outline {
  const { detectors, observables, context } = capacityProblem(code, model)
  const { x, y, z } = context.noise
  const arrays = [detectors.offsets, detectors.rows, observables.offsets, observables.rows, x, y, z]
  return {
    fingerprint: canonicalJson({ capacity: sha256(arrays.join(';')) }),
    detectorCount: detectors.rowCount,
  }
}

export const kind: ExperimentKind<CapacityExperiment> = {
  codec: options({ code: t.string, noise: pauliModelCodec }),
  outline: ({ code, noise }) => outlineCapacity(codeOfSpec(code), pauliModel(noise)),
  trials: ({ code, noise }, decoder) => capacityTrials(codeOfSpec(code), pauliModel(noise), decoder),
}

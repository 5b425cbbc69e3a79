// From the flags of `memory` to a noisy circuit.
import type { Circuit } from '../circuit/circuit.js'
import { fail } from '../core/errors.js'
import { didYouMean, quote } from '../core/suggest.js'
import { type GenerateOptions, generateCircuit } from '../experiments/generated/generate.js'

export type Basis = 'X' | 'Z'

export interface MemoryRequest {
  readonly code: string
  readonly noise: string
  readonly distance?: number
  readonly basis: Basis
  readonly p: number
  /** The number of rounds for a code of the given distance. */
  readonly rounds: (distance: number) => number
}

export interface MemoryCircuit {
  readonly circuit: Circuit
  readonly distance: number
  readonly rounds: number
  /** The default decoder, where it is known without looking at the error model. */
  readonly decoder?: string
}

export const DEFAULT_NOISE = 'uniform'

const CODES: Readonly<Record<string, (basis: Basis) => Pick<GenerateOptions, 'code' | 'task'>>> = {
  surface: (basis) => ({ code: 'surface_code', task: basis === 'X' ? 'rotated_memory_x' : 'rotated_memory_z' }),
  'unrotated-surface': (basis) => ({
    code: 'surface_code',
    task: basis === 'X' ? 'unrotated_memory_x' : 'unrotated_memory_z',
  }),
  repetition: (basis) =>
    basis === 'Z' ? { code: 'repetition_code', task: 'memory' } : fail('InvalidInput', 'repetition protects only Z'),
}

export function memoryCircuit(request: MemoryRequest): MemoryCircuit {
  const { code, noise, basis, p } = request
  if (!Object.hasOwn(CODES, code)) {
    const names = Object.keys(CODES)
    fail('InvalidInput', `unknown code ${quote(code)}${didYouMean(code, names) || `; try ${names.join(', ')}`}`)
  }
  if (noise !== DEFAULT_NOISE) fail('InvalidInput', `unknown noise model ${quote(noise)}; try ${DEFAULT_NOISE}`)
  const distance = request.distance ?? fail('InvalidInput', `${code} needs --distance, such as 3,5,7`)
  const rounds = request.rounds(distance)
  const circuit = generateCircuit({
    ...CODES[code](basis),
    distance,
    rounds,
    afterCliffordDepolarization: p,
    afterResetFlipProbability: p,
    beforeMeasureFlipProbability: p,
    beforeRoundDataDepolarization: p,
  })
  return { circuit, distance, rounds, decoder: 'matching' }
}

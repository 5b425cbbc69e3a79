// Small decoding problems, and slow but obvious answers for them.

import { surfaceMemoryCircuit } from '../../../scripts/bench/surface-memory.js'
import { lowerToClifford } from '../../../src/compile/clifford.js'
import { compile } from '../../../src/compile/compile.js'
import type { Random } from '../../../src/core/random.js'
import { bitAt, type EventLists } from '../../../src/core/shots.js'
import { columnOf, sumOfColumns } from '../../../src/core/sparse-columns.js'
import type { BatchDecoder } from '../../../src/decoders/decoder.js'
import type { DecodingProblem } from '../../../src/decoders/problem.js'
import { extractErrorModel } from '../../../src/error-model/extract.js'
import { flattenErrorModel } from '../../../src/error-model/flatten.js'
import { parseErrorModel } from '../../../src/error-model/parse.js'

export const problemOf = (text: string) => flattenErrorModel(parseErrorModel(text))

export const onesOf = (bits: Uint8Array) => [...bits.keys()].filter((index) => bits[index] === 1)

export function listsOf(shots: readonly ArrayLike<number>[]): EventLists {
  const offsets = new Uint32Array(shots.length + 1)
  for (const [shot, events] of shots.entries()) offsets[shot + 1] = offsets[shot] + events.length
  return { count: shots.length, offsets, events: Uint32Array.from(shots.flatMap((events) => Array.from(events))) }
}

/** The observables that the decoder predicts for each shot. */
export function predictions(decoder: BatchDecoder, shots: readonly ArrayLike<number>[]) {
  const { observables } = decoder.predict(listsOf(shots))
  const all = Array.from({ length: observables.width }, (_, bit) => bit)
  return shots.map((_, shot) => all.filter((bit) => bitAt(observables, shot, bit) === 1))
}

/** A correction with what it flips, worked out from its faults. */
export function corrected(decoder: BatchDecoder, events: ArrayLike<number>) {
  const { faults, weight } = decoder.correct(Uint32Array.from(events))
  return {
    faults: [...faults],
    weight,
    detectors: onesOf(sumOfColumns(decoder.faults.detectors, faults)),
    observables: onesOf(sumOfColumns(decoder.faults.observables, faults)),
  }
}

/** Each fault happens with its own probability. */
export function sampleShot(problem: DecodingProblem, random: Random) {
  const faults: number[] = []
  for (let fault = 0; fault < problem.probabilities.length; fault++) {
    if (random() < problem.probabilities[fault]) faults.push(fault)
  }
  return {
    events: onesOf(sumOfColumns(problem.detectors, faults)),
    observables: onesOf(sumOfColumns(problem.observables, faults)),
  }
}

export interface GraphShape {
  readonly detectors: number
  readonly edges: number
  /** The share of edges that end at the boundary. */
  readonly boundary: number
  /** Edges join detectors at most this far apart in index. */
  readonly reach?: number
  readonly observables?: number
  probability(): number
}

/** A model in which no two errors flip the same detectors. */
export function randomGraph(random: Random, shape: GraphShape): string {
  const { detectors, reach = detectors - 1, observables = 2 } = shape
  const below = (n: number) => Math.floor(random() * n)
  const lines = new Map<string, string>()
  for (let edge = 0; edge < shape.edges; edge++) {
    const first = below(detectors)
    const ends = random() < shape.boundary ? [first] : [first, (first + 1 + below(reach)) % detectors]
    const targets = ends.sort((a, b) => a - b).map((end) => `D${end}`)
    const flips = random() < 0.4 ? ` L${below(observables)}` : ''
    lines.set(targets.join(), `error(${shape.probability()}) ${targets.join(' ')}${flips}`)
  }
  return [...lines.values(), `detector D${detectors - 1}`, `logical_observable L${observables - 1}`].join('\n')
}

/** The least weight of any set of faults, by the bits of its detectors and then of its observables. */
export function leastWeights({ detectors, observables, probabilities }: DecodingProblem): Float64Array {
  const bits = (rows: Uint32Array) => rows.reduce((sum, row) => sum | (1 << row), 0)
  let least = new Float64Array(2 ** (detectors.rowCount + observables.rowCount)).fill(Infinity)
  least[0] = 0
  for (const [fault, p] of probabilities.entries()) {
    const flips = (bits(columnOf(detectors, fault)) << observables.rowCount) | bits(columnOf(observables, fault))
    const before = least
    const weight = Math.log((1 - p) / p)
    least = before.map((without, state) => Math.min(without, before[state ^ flips] + weight))
  }
  return least
}

export function surfaceMemory(distance: number, p: number): DecodingProblem {
  const circuit = surfaceMemoryCircuit(distance, p)
  return flattenErrorModel(extractErrorModel(lowerToClifford(compile(circuit)), { decomposeErrors: true }))
}

/** Bit flips on a toric code. */
export function toricFlips(size: number, p: number): DecodingProblem {
  const at = (x: number, y: number) => `D${(x % size) * size + (y % size)}`
  const lines: string[] = []
  for (let x = 0; x < size; x++) {
    for (let y = 0; y < size; y++) {
      lines.push(`error(${p}) ${at(x, y)} ${at(x + 1, y)}${x === 0 ? ' L0' : ''}`)
      lines.push(`error(${p}) ${at(x, y)} ${at(x, y + 1)}${y === 0 ? ' L1' : ''}`)
    }
  }
  return problemOf(lines.join('\n'))
}

export function failures(decoder: BatchDecoder, shots: readonly ReturnType<typeof sampleShot>[]) {
  const events = shots.map((shot) => shot.events)
  return predictions(decoder, events).filter((flips, shot) => flips.join() !== shots[shot].observables.join()).length
}

// The graph as a solver sees it. Edges that are more likely on than off are preset: every correction starts with
// them on, and may pay to turn them off again. That leaves only positive weights.
import { type MatchingGraph, NONE, weightOf } from './graph.js'

/** The heaviest edge is this many steps, and a step is two of the kernel's units. */
const WEIGHT_STEPS = 2 ** 27
/** Fewer, so that whole paths fit in 32 bits. Every second step is used. */
const TELLING_STEPS = 2 ** 25

export interface EdgeWeights {
  /** ln((1 − p) / p) for each edge. */
  readonly real: Float64Array
  /** The cost of changing each edge, in the kernel's units; 0 for one that is certain or has no detector. */
  readonly rounded: Int32Array
  readonly presets: Uint32Array
  /** Steps in a nat. */
  readonly scale: number
  /** A cost in the kernel's units. */
  round(weight: number): number
}

/** A step up or down, by a hash. Were it always up, every tie would go to the correction with the fewest flips. */
const nudgeOf = (edge: number): number => (Math.imul(Math.imul(edge, 0x9e3779b1) >>> 15, 0x85ebca6b) < 0 ? -2 : 2)

interface Rounding {
  /** A weight that must fit the kernel, though no edge has it. */
  readonly room?: number
  /** Whether an edge is to have an odd number of steps just if it flips an observable. */
  readonly tellsFlips?: boolean
}

export function edgeWeights(graph: MatchingGraph, { room = 0, tellsFlips = false }: Rounding = {}): EdgeWeights {
  const { edgeCount, ends, probabilities } = graph
  const real = probabilities.map(weightOf)
  const isFree = (edge: number): boolean => ends[2 * edge] !== NONE && Number.isFinite(real[edge])
  const presets: number[] = []
  let heaviest = room
  for (let edge = 0; edge < edgeCount; edge++) {
    if (real[edge] < 0) presets.push(edge)
    if (isFree(edge)) heaviest = Math.max(heaviest, Math.abs(real[edge]))
  }
  const scale = heaviest === 0 ? 0 : (tellsFlips ? TELLING_STEPS : WEIGHT_STEPS) / heaviest
  const round = (weight: number): number => 2 * Math.max(1, Math.round(weight * scale))
  const rounded = new Int32Array(edgeCount)
  const { offsets } = graph.symptoms.observables
  for (let edge = 0; edge < edgeCount; edge++) {
    if (!isFree(edge)) continue
    const weight = Math.abs(real[edge])
    const flips = offsets[edge + 1] - offsets[edge]
    rounded[edge] = tellsFlips ? 2 * round(weight / 2) + flips * nudgeOf(edge) : round(weight)
  }
  return { real, rounded, presets: Uint32Array.from(presets), scale, round }
}

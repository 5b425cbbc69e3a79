// The second stage of decomposition, across channels. A part that still has more than two detectors is written as a
// sum of graphlike parts that occur elsewhere in the model.
import { MechanismTable } from './mechanism-table.js'
import { FIRST_OBSERVABLE, type SymptomPool } from './symptom-pool.js'

/** The search for an exact cover is exponential at worst, so it is bounded for each part. */
const MAX_SEARCH_STEPS = 100_000
const MAX_SPLIT_DETECTORS = 256

const NO_EDGES: readonly number[] = []

/** An edge to the boundary has the same detector twice. */
const edgeKey = (a: number, b: number): number => (FIRST_OBSERVABLE - a) * 2 ** 24 + (FIRST_OBSERVABLE - b)

class EdgeCover {
  /** The graphlike symptoms on each pair of detectors. Several differ in their observables. */
  private readonly edges = new Map<number, number[]>()
  private readonly symptoms: SymptomPool
  private steps = 0

  constructor(symptoms: SymptomPool, parts: Iterable<number>) {
    this.symptoms = symptoms
    for (const part of parts) {
      const count = symptoms.detectorCountOf(part)
      if (count === 0 || count > 2) continue
      const items = symptoms.view(part)
      const key = edgeKey(items[0], items[count - 1])
      this.edges.set(key, [...(this.edges.get(key) ?? NO_EDGES), part])
    }
  }

  /** Known edges whose sum is the symptom, observables included. */
  exact(symptom: number): number[] | undefined {
    this.steps = 0
    return this.search(this.detectorsOf(symptom), symptom)
  }

  /** Known edges taken greedily, and the remnant that they leave, if that is graphlike. */
  withRemnant(symptom: number): number[] | undefined {
    const left = new Set(this.detectorsOf(symptom))
    const parts: number[] = []
    const take = (a: number, b: number): void => {
      const edge = left.has(a) && left.has(b) ? this.edges.get(edgeKey(a, b))?.[0] : undefined
      if (edge === undefined) return
      parts.push(edge)
      left.delete(a)
      left.delete(b)
    }
    for (const a of left) for (const b of left) if (a < b) take(a, b)
    for (const a of left) take(a, a)
    if (left.size > 2) return undefined
    const remnant = parts.reduce((sum, part) => this.symptoms.xor(sum, part), symptom)
    return remnant === 0 ? parts : [...parts, remnant]
  }

  private detectorsOf(symptom: number): number[] {
    return [...this.symptoms.view(symptom).subarray(0, this.symptoms.detectorCountOf(symptom))]
  }

  /** Pairs the first detector with each later one in turn, and last with the boundary. */
  private search(detectors: readonly number[], rest: number): number[] | undefined {
    if (detectors.length === 0) return rest === 0 ? [] : undefined
    const [first, ...later] = detectors
    for (const partner of [...later, first]) {
      for (const edge of this.edges.get(edgeKey(first, partner)) ?? NO_EDGES) {
        this.steps += detectors.length
        if (this.steps > MAX_SEARCH_STEPS) return undefined
        const others = later.filter((detector) => detector !== partner)
        const found = this.search(others, this.symptoms.xor(rest, edge))
        if (found !== undefined) return [edge, ...found]
      }
    }
    return undefined
  }
}

/** The table with every part graphlike that can be made so. */
export function splitAcrossChannels(table: MechanismTable, symptoms: SymptomPool, remnants: boolean): MechanismTable {
  if (table.findHyperedge(symptoms) === undefined) return table
  const mechanisms = [...table.probabilities.keys()].filter((mechanism) => table.probabilities[mechanism] > 0)
  const parts = new Set<number>()
  for (const mechanism of mechanisms) for (const part of table.partsOf(mechanism)) parts.add(part)
  const cover = new EdgeCover(symptoms, parts)
  const splits = new Map<number, number[] | undefined>()
  for (const part of parts) {
    const count = symptoms.detectorCountOf(part)
    if (count <= 2 || count > MAX_SPLIT_DETECTORS) continue
    splits.set(part, cover.exact(part) ?? (remnants ? cover.withRemnant(part) : undefined))
  }
  const result = new MechanismTable()
  for (const mechanism of mechanisms) {
    const pieces = [...table.partsOf(mechanism)].flatMap((part) => splits.get(part) ?? part)
    result.add(table.probabilities[mechanism], pieces, pieces.length, table.sources[mechanism])
  }
  return result
}

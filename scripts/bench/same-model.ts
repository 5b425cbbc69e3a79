// Compares error models whatever their order, folding and repeats.
import type { ErrorModel } from '../../src/error-model/error-model.js'
import { flattenErrorModel } from '../../src/error-model/flatten.js'
import { symptomAt } from '../../src/error-model/mechanisms.js'
import { printSymptom } from '../../src/error-model/print.js'

/** The probability of each mechanism, by its parts as text. */
export function mergedMechanisms(model: ErrorModel): Map<string, number> {
  const mechanisms = flattenErrorModel(model)
  const { decomposition } = mechanisms
  const merged = new Map<string, number>()
  for (const [m, p] of mechanisms.probabilities.entries()) {
    const parts: string[] = []
    for (let part = decomposition?.offsets[m] ?? m; part < (decomposition?.offsets[m + 1] ?? m + 1); part++) {
      parts.push(printSymptom(symptomAt(decomposition ?? mechanisms, part)))
    }
    const key = parts.sort().join(' ^ ')
    const before = merged.get(key) ?? 0
    merged.set(key, p * (1 - before) + before * (1 - p))
  }
  return merged
}

/** The largest relative difference in any mechanism's probability: 1 if either side lacks one. */
export function largestDifference(a: ReadonlyMap<string, number>, b: ReadonlyMap<string, number>): number {
  let largest = 0
  for (const key of new Set([...a.keys(), ...b.keys()])) {
    const [p, q] = [a.get(key) ?? 0, b.get(key) ?? 0]
    if (p !== q) largest = Math.max(largest, Math.abs(p - q) / Math.max(p, q))
  }
  return largest
}

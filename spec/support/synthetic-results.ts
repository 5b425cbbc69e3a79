// Results drawn from a known law.
import { randomAt } from '../../src/core/random.js'

export const THRESHOLD = 0.1

/** The scaling form itself, with ν = 1.5. */
export function scalingRate(p: number, d: number) {
  const x = (p - THRESHOLD) * d ** (1 / 1.5)
  return 0.2 + 1.5 * x + 2 * x * x
}

export function drawResults(
  seed: number,
  {
    rate = scalingRate,
    distances = [5, 9, 13],
    rates = [0.09, 0.095, 0.1, 0.105, 0.11],
    shots = 4000,
    labels = {},
  } = {},
) {
  const random = randomAt(seed, 'synthetic')
  return distances.flatMap((d) =>
    rates.map((p) => {
      const chance = rate(p, d)
      let errors = 0
      for (let shot = 0; shot < shots; shot++) if (random() < chance) errors++
      const metadata = { ...labels, d, p }
      return {
        strongId: JSON.stringify(metadata),
        decoder: 'matching',
        metadata,
        shots,
        errors,
        discards: 0,
        seconds: 1,
        counts: {},
        spans: [],
      }
    }),
  )
}

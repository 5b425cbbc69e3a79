export * from '../collect/public-estimate.js'
export * from '../experiments/exact/public.js'
export * from '../experiments/public-circuits.js'

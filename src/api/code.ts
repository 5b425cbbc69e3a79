export * from '../codes/circuits/public.js'
export * from '../codes/public.js'
export * from '../decoders/public-distance.js'

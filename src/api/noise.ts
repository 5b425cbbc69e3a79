export * from '../noise/public-circuit.js'
export * from '../noise/public-pauli.js'

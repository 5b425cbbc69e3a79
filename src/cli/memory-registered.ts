// Memory circuits for the codes that `stim gen` does not have.
import { largestRowWeight } from '../algebra/matrix.js'
import { transpose } from '../algebra/matrix-operations.js'
import type { PauliType } from '../algebra/pauli.js'
import type { Circuit } from '../circuit/circuit.js'
import { memoryExperiment } from '../codes/circuits/memory.js'
import { isCss } from '../codes/code.js'
import { specOfSize } from '../codes/registry.js'
import { type Subject, subjectOfSpec } from './capacity-points.js'

interface RegisteredCode extends Pick<Subject, 'series' | 'distance' | 'isBound'> {
  cleanCircuit(basis: PauliType, rounds: number): Circuit
}

export function registeredCode(spec: string, size: number | undefined): RegisteredCode {
  const { code, series, distance, isBound } = subjectOfSpec(size === undefined ? spec : specOfSize(spec, size))
  const plain = code.deformation?.original ?? code
  // Correlated matching gains from the other basis's detectors. Belief propagation is slowed and misled by them.
  const detectors = isCss(plain) && largestRowWeight(transpose(plain.checks)) <= 2 ? 'all' : 'basis'
  return {
    series,
    distance,
    isBound,
    cleanCircuit: (basis, rounds) => memoryExperiment(code, { basis, rounds, detectors }),
  }
}

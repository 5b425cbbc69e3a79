// Memory circuits for the codes that `stim gen` does not have.
import { largestRowWeight } from '../algebra/matrix.js'
import { transpose } from '../algebra/matrix-operations.js'
import type { PauliType } from '../algebra/pauli.js'
import type { Circuit } from '../circuit/circuit.js'
import { memoryExperiment } from '../codes/circuits/memory.js'
import { isCss } from '../codes/code.js'
import { type Subject, subjectsOfCode } from './capacity-points.js'

interface RegisteredCode extends Pick<Subject, 'series' | 'distance' | 'isBound'> {
  cleanCircuit(basis: PauliType, rounds: number): Circuit
}

export async function registeredCode(spec: string, size: number | undefined): Promise<RegisteredCode> {
  const [{ code, series, distance, isBound }] = await subjectsOfCode(spec, size === undefined ? undefined : [size])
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

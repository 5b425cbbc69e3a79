// Seeded random circuits over the whole gate set, as text that Stim reads too.
import { CLIFFORD_GATE_NAMES, GATES } from '../../src/circuit/gates.js'
import { randomAt } from '../../src/core/random.js'

export interface RandomCircuitOptions {
  /** At least 3. */
  qubits?: number
  length?: number
  /** The largest total probability of a channel; 0 leaves noise out. */
  noise?: number
  /** Adds T, rotations, U3, CCX, CCZ and damping, which Stim does not read. */
  nonClifford?: boolean
  /** Adds lookup feedback, which Stim does not read. */
  lookup?: boolean
}

/** Measures every qubit at the end. It has no detectors: most parities of its results are random. */
export function randomCircuit(seed: string | number, options: RandomCircuitOptions = {}): string {
  const { qubits = 4, length = 30, noise = 0.1, nonClifford = false, lookup = false } = options
  const random = randomAt(seed, 'random circuit')
  const below = (n: number) => Math.floor(random() * n)
  const pick = <A>(items: readonly A[]) => items[below(items.length)]
  const all = Array.from({ length: qubits }, (_, q) => q)
  const distinct = (count: number) => {
    const left = [...all]
    return Array.from({ length: count }, () => left.splice(below(left.length), 1)[0])
  }
  const groups = (arity: number) => Array.from({ length: 1 + below(2) }, () => distinct(arity)).flat()
  const bang = () => (random() < 0.3 ? '!' : '')
  const chances = (count: number) =>
    Array.from({ length: count }, () => ((random() * noise) / count).toFixed(5)).join(', ')
  const angles = (count: number) => Array.from({ length: count }, () => (4 * random() - 2).toFixed(4)).join(', ')
  const flip = () => (noise > 0 && random() < 0.5 ? `(${chances(1)})` : '')
  const paulis = () => distinct(1 + below(3)).map((q) => `${pick(['X', 'Y', 'Z'])}${q}`)
  const product = () => bang() + paulis().join('*')
  let results = 0
  const recording = (count: number, line: string) => {
    results += count
    return line
  }
  const record = () => `rec[-${1 + below(Math.min(results, 4))}]`
  const measure = (names: string[], arity: number) => {
    const targets = groups(arity).map((q) => bang() + q)
    return recording(targets.length / arity, `${pick(names)}${flip()} ${targets.join(' ')}`)
  }
  const clifford = () => {
    const name = pick(CLIFFORD_GATE_NAMES)
    return `${pick([name, ...(GATES[name].aliases ?? [])])} ${groups(GATES[name].arity as number).join(' ')}`
  }
  const feedback = () => {
    const control = results > 0 && random() < 0.9 ? record() : `sweep[${below(3)}]`
    return random() < 0.6
      ? `${pick(['CX', 'CY', 'CZ'])} ${control} ${pick(all)}`
      : `${pick(['XCZ', 'YCZ', 'CZ'])} ${pick(all)} ${control}`
  }
  const ideal = [
    ...Array(7).fill(clifford),
    () => measure(['M', 'MX', 'MY', 'MZ', 'MR', 'MRX', 'MRY', 'MRZ'], 1),
    () =>
      pick([() => measure(['MXX', 'MYY', 'MZZ'], 2), () => recording(2, `MPP${flip()} ${product()} ${product()}`)])(),
    () =>
      pick([
        () => recording(1, `MPAD${flip()} ${below(2)}`),
        () => 'TICK',
        () => `${pick(['R', 'RX', 'RY', 'RZ'])} ${pick(all)}`,
      ])(),
    () => `${pick(['SPP', 'SPP_DAG'])} ${product()}`,
    feedback,
  ]
  const channels = [
    () => `${pick(['X_ERROR', 'Y_ERROR', 'Z_ERROR', 'DEPOLARIZE1', 'I_ERROR'])}(${chances(1)}) ${groups(1).join(' ')}`,
    () => `${pick(['DEPOLARIZE2', 'DEPOLARIZE2', 'II_ERROR'])}(${chances(1)}) ${groups(2).join(' ')}`,
    () =>
      pick([`PAULI_CHANNEL_1(${chances(3)}) ${pick(all)}`, `PAULI_CHANNEL_2(${chances(15)}) ${distinct(2).join(' ')}`]),
    () =>
      ['E', ...Array(below(3)).fill('ELSE_CORRELATED_ERROR')]
        .map((name) => `${name}(${chances(1)}) ${paulis().join(' ')}`)
        .join('\n'),
    () =>
      recording(
        1,
        `${pick([`HERALDED_ERASE(${chances(1)})`, `HERALDED_PAULI_CHANNEL_1(${chances(4)})`])} ${pick(all)}`,
      ),
  ]
  const dense = [
    () => `${pick(['T', 'T_DAG', `U3(${angles(3)})`])} ${groups(1).join(' ')}`,
    () => `${pick(['R_X', 'R_Y', 'R_Z'])}(${angles(1)}) ${pick(all)}`,
    () =>
      pick([
        `${pick(['R_XX', 'R_YY', 'R_ZZ'])}(${angles(1)}) ${distinct(2).join(' ')}`,
        `R_PAULI(${angles(1)}) ${product()}`,
      ]),
    () => `${pick(['CCX', 'CCZ'])} ${distinct(3).join(' ')}`,
    ...(noise > 0 ? [() => `${pick(['AMPLITUDE_DAMP', 'PHASE_DAMP'])}(${chances(1)}) ${pick(all)}`] : []),
  ]
  const table = () => {
    if (results < 2) return clifford()
    const read = `${record()} ${record()}`
    return [0, 1, 2, 3]
      .map((value) => (random() < 0.6 ? `LOOKUP(${value}) ${read} ${paulis().join(' ')}` : 'TICK'))
      .join('\n')
  }
  const makers = [...ideal, ...(noise > 0 ? channels : []), ...(nonClifford ? dense : []), ...(lookup ? [table] : [])]
  const block = (size: number, depth: number): string[] =>
    Array.from({ length: size }, () =>
      depth < 2 && random() < 0.04 ? `REPEAT ${2 + below(2)} {\n${block(3, depth + 1).join('\n')}\n}` : pick(makers)(),
    )
  return `${block(length, 0).join('\n')}\nM ${all.join(' ')}\n`
}

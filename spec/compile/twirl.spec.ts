import { describe, expect, it } from 'vitest'
import { CLIFFORD_GATE_NAMES, GATES } from '../../src/circuit/gates.js'
import { compile } from '../../src/compile/compile.js'
import { twirl } from '../../src/compile/twirl.js'
import { randomAt } from '../../src/core/random.js'
import { exactOutcomes } from '../../src/experiments/exact/distribution.js'
import { Circuit, State, unwrap } from '../../src/index.js'

const parsed = (text: string) => unwrap(Circuit.parse(text))

/** On halves of Bell pairs, the Bell measurement after a channel and `undo` gives the chance of each Pauli error. */
function expectTrueTwirl(channel: string, undo = '') {
  const pairs = 'H 3 4 5\nCX 3 0 4 1 5 2'
  const program = compile(parsed(`${pairs}\n${channel}\n${undo}\nCX 3 0 4 1 5 2\nH 3 4 5\nM 0 1 2 3 4 5`))
  const [truth, twirled] = [program, twirl(program)].map(
    (each) => exactOutcomes(each, { of: 'measurements', engine: 'density' }).outcomes,
  )
  for (const key of [...truth.keys(), ...twirled.keys()])
    expect(twirled.get(key) ?? 0, channel).toBeCloseTo(truth.get(key) ?? 0, 13)
}

/** The arguments of `UNITARY` for some gates on qubits 0 and 1. */
function matrixOf(gates: string): number[] {
  const columns = [0, 1, 2, 3].map((index) =>
    unwrap(State.amplitudes(unwrap(State.apply(parsed(gates))(unwrap(State.classical({ qubits: 2 }, index)))))),
  )
  return [0, 1, 2, 3].flatMap((row) => columns.flatMap(({ re, im }) => [re[row], im[row]]))
}

describe('the Pauli twirl', () => {
  it.each([
    ['T 0', ''],
    ['R_Y(-0.6) 1', 'SQRT_Y 1'],
    ['R_PAULI(0.1) X1*Z0', ''],
    ['R_PAULI(0.45) !Y2*X0*Z1', 'SPP Y2*X0*Z1'],
    ['U3(0.01, 0.3, -0.3) 0 1', ''],
    ['U3(0.52, 0.03, 0.96) 2', 'H 2'],
    ['U3(1, 0.31, 0.3) 2', 'Y 2'],
    ['AMPLITUDE_DAMP(0.3) 0 2', ''],
    ['KRAUS(0.6, 0, 0, 0, 0, 0, 0, 0.6, 0, 0, 0.8, 0, 0, 0.8, 0, 0) 1', ''],
    ['E(0.2) X0\nR_Z(0.1) 1\nELSE_CORRELATED_ERROR(0.5) X2', ''],
  ])('of %j has its Pauli errors', expectTrueTwirl)

  it('finds the Clifford gate in a two-qubit matrix, whether or not it has a name', () => {
    const random = randomAt('twirl')
    const clifford = () => {
      const name = CLIFFORD_GATE_NAMES[Math.floor(random() * CLIFFORD_GATE_NAMES.length)]
      return `${name} ${(random() < 0.5 ? [0, 1] : [1, 0]).slice(0, GATES[name].arity as number).join(' ')}`
    }
    for (let trial = 0; trial < 8; trial++) {
      const gates = Array.from({ length: 1 + 2 * trial }, clifford).join('\n')
      const matrix = matrixOf(`${gates}\nR_X(0.05) 0\nR_PAULI(0.08) Y0*Z1`)
      expectTrueTwirl(`UNITARY(${matrix}) 0 1`, Circuit.print(unwrap(Circuit.inverse(parsed(gates)))))
    }
  })
})

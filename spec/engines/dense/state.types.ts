import { expectTypeOf } from 'vitest'
import { Circuit, type Result, State, unwrap } from '../../../src/index.js'

const pure = unwrap(State.zero({ qubits: 2 }))
const mixed = unwrap(State.zero({ qubits: 2, kind: 'density' }))

expectTypeOf(pure).toEqualTypeOf<State.MutableStatevector>()
expectTypeOf(State.apply([])(mixed)).toEqualTypeOf<Result<State.MutableDensityMatrix>>()
expectTypeOf(State.fidelity(pure)(mixed)).toEqualTypeOf<Result<number>>()

// @ts-expect-error a statevector has no purity
State.purity(pure)
// @ts-expect-error the reference of a fidelity is pure
State.fidelity(mixed)
// @ts-expect-error a channel needs a density matrix
State.mix(Circuit.gate('DEPOLARIZE1', [0], 0.1))(pure)
// @ts-expect-error a density matrix has elements, not amplitudes
State.amplitude(0)(mixed)
// @ts-expect-error the terms of a sum are of one kind
State.weightedSum([1, pure], [1, mixed])

import { gate } from '../../src/circuit/public.js'

gate('M', [0])
gate('M', [0], 0.01)
// @ts-expect-error no such gate
gate('HH', [0])
// @ts-expect-error a channel needs its probability
gate('X_ERROR', [0])
// @ts-expect-error H takes no argument
gate('H', [0], 0.1)
// @ts-expect-error a rotation needs its angle
gate('R_X', [0])

// The flags that describe Pauli noise on a code's qubits, all but its rate.

import { type Command, InvalidArgumentError } from 'commander'
import { AXIS_NAMES, type AxisName } from '../../codes/lattices/deformations.js'
import type { PauliNoiseShape } from '../../collect/public-plan.js'
import { parseNumber } from '../../core/named-spec.js'
import { choiceFlag, listFlag, probabilityFlag } from './flags.js'

export interface PauliNoiseFlags {
  readonly bias?: readonly number[]
  readonly bias_axis?: 'X' | 'Y' | 'Z'
  readonly direction?: readonly number[]
  readonly deformation?: string
  readonly deformation_axis?: AxisName
}

function biasFlag(text: string): number {
  const bias = /^\s*inf(inity)?\s*$/i.test(text) ? Number.POSITIVE_INFINITY : parseNumber(text.trim())
  if (bias === undefined || bias < 0) throw new InvalidArgumentError('It must be a number of at least 0, or inf.')
  return bias
}

export const withPauliNoiseFlags = (command: Command): Command =>
  command
    .option('--bias <list>', 'pZ / (pX + pY), such as 10,inf (default: 0.5, depolarising)', listFlag(biasFlag))
    .option('--bias_axis <pauli>', 'the error that --bias favours (default: Z)', choiceFlag(['X', 'Y', 'Z']))
    .option('--direction <x,y,z>', 'the shares of X, Y and Z, such as 1,0,0 for bit flips', listFlag(probabilityFlag))
    .option('--deformation <name>', 'XZZX, XY, XXZZ, X3Z3 or checkerboard-XZZX, if the code has it')
    .option('--deformation_axis <axis>', 'the edges that XZZX changes: x, y or z', choiceFlag(AXIS_NAMES))

/** The noise of a description: one shape for each bias. */
export function noiseShapesOf(flags: PauliNoiseFlags): PauliNoiseShape[] {
  // The library checks that there are three shares.
  const direction = flags.direction as PauliNoiseShape['direction']
  const { bias_axis: biasAxis, deformation, deformation_axis: deformationAxis } = flags
  return (flags.bias ?? [undefined]).map((bias) => ({ direction, bias, biasAxis, deformation, deformationAxis }))
}

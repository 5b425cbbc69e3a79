// Circuits in the form that dense.py takes.
import { Circuit, unwrap } from '../../src/index.js'

/** A name such as `R_PAULI XZY` carries its product. */
export type PeerInstruction = readonly [name: string, args: readonly number[], targets: readonly number[]]

export function fromPeerInstructions(instructions: readonly PeerInstruction[]): Circuit.Circuit {
  const lines = instructions.map(([label, args, targets]) => {
    const [name, letters] = label.split(' ')
    const written = letters === undefined ? targets.join(' ') : targets.map((qubit, i) => letters[i] + qubit).join('*')
    return `${name}(${args.join()}) ${written}`
  })
  return unwrap(Circuit.parse(lines.join('\n')))
}

/** A quantum-volume file without its final measurements. */
export function unitaryPart(text: string): PeerInstruction[] {
  return unwrap(Circuit.parse(text)).instructions.flatMap((item): PeerInstruction[] =>
    item.kind === 'gate' && (item.gate === 'U3' || item.gate === 'CX')
      ? [[item.gate, item.args, item.targets as number[]]]
      : [],
  )
}

import { printTag } from '../formats/tags.js'
import type { Circuit, GateInstruction, Instruction, Target } from './circuit.js'

export function printTarget(target: Target): string {
  if (typeof target !== 'object' || target === null) return String(target)
  switch (target.kind) {
    case 'inverted':
      return `!${target.qubit}`
    case 'pauli':
      return `${target.inverted ? '!' : ''}${target.pauli}${target.qubit}`
    case 'record':
      return `rec[-${target.lookback}]`
    case 'sweep':
      return `sweep[${target.bit}]`
    case 'combiner':
      return '*'
  }
}

/** Numbers keep every digit, so printing and parsing again changes nothing. */
export function printInstruction({ gate, tag, args, targets }: GateInstruction): string {
  const head = `${gate}${printTag(tag)}${args.length === 0 ? '' : `(${args.join(', ')})`}`
  return targets.length === 0 ? head : `${head} ${targets.map(printTarget).join(' ').replaceAll(' * ', '*')}`
}

function printBlock(instructions: readonly Instruction[], indent: string, lines: string[]): void {
  for (const instruction of instructions) {
    if (instruction.kind === 'gate') {
      lines.push(`${indent}${printInstruction(instruction)}\n`)
    } else {
      lines.push(`${indent}REPEAT${printTag(instruction.tag)} ${instruction.count} {\n`)
      printBlock(instruction.body, `${indent}    `, lines)
      lines.push(`${indent}}\n`)
    }
  }
}

export function printCircuit(circuit: Circuit): string {
  const lines: string[] = []
  printBlock(circuit.instructions, '', lines)
  return lines.join('')
}

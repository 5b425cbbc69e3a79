import type { Command } from 'commander'
import { describeBytes, ENGINE_CHOICES, type EngineChoice, route } from '../../compile/route.js'
import { writeOutput } from '../../node/files.js'
import { choiceFlag, withExamples } from '../flags.js'
import { withCircuitFlags, withProgram } from '../program-input.js'

interface Flags {
  readonly in?: string
  readonly out?: string
  readonly engine: EngineChoice
  readonly json?: boolean
}

async function run(flags: Flags): Promise<void> {
  const { engine, reason, qubits, memoryBytes } = await withProgram(flags.in, (program) => route(program, flags))
  const text = flags.json
    ? JSON.stringify({ engine, reason, qubits, memory_bytes: memoryBytes })
    : `engine: ${engine}\nreason: ${reason}\nqubits: ${qubits}\nmemory: about ${describeBytes(memoryBytes)}`
  await writeOutput(flags.out, `${text}\n`)
}

export function define(command: Command): void {
  withCircuitFlags(withExamples(command, 'route --in circuit.stim'))
    .option('--engine <name>', `check one engine: ${ENGINE_CHOICES.join(', ')}`, choiceFlag(ENGINE_CHOICES), 'auto')
    .option('--json', 'print one JSON document')
    .action(run)
}

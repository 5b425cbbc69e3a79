import { type Command, Option } from 'commander'
import type { Circuit } from '../../circuit/circuit.js'
import { printCircuit } from '../../circuit/print.js'
import { fail } from '../../core/errors.js'
import { didYouMean } from '../../core/suggest.js'
import {
  GENERATED_CODES,
  GENERATED_TASKS,
  type GeneratedTask,
  generateCircuit,
} from '../../experiments/generated/generate.js'
import { writeOutput } from '../../node/files.js'
import { choiceFlag, positiveCountFlag, probabilityFlag, withExamples } from '../flags.js'

const NOISE_FLAGS = {
  after_clifford_depolarization: 'depolarising noise after each gate',
  after_reset_flip_probability: 'a flip after each reset',
  before_measure_flip_probability: 'a flip before each measurement',
  before_round_data_depolarization: 'depolarising noise on the data at the start of each round',
} as const

interface Flags extends Readonly<Record<keyof typeof NOISE_FLAGS, number>> {
  readonly code?: string
  readonly gen?: string
  readonly task: GeneratedTask | keyof typeof CODE_TASKS
  readonly distance?: number
  readonly rounds: number
  readonly out?: string
}

const CODE_TASKS = { memory_x: 'X', memory_z: 'Z' } as const
const isCodeTask = (task: string): task is keyof typeof CODE_TASKS => Object.hasOwn(CODE_TASKS, task)

function stimCircuit(name: string, task: GeneratedTask, flags: Flags): Circuit {
  const hint = didYouMean(name, GENERATED_CODES) || '; for any other code, use --task memory_x or memory_z'
  return generateCircuit({
    code:
      GENERATED_CODES.find((known) => known === name.toLowerCase()) ??
      fail('InvalidInput', `with --task ${task}, --code must be one of ${GENERATED_CODES.join(', ')}${hint}`),
    task,
    distance: flags.distance ?? fail('InvalidInput', '--distance is needed'),
    rounds: flags.rounds,
    afterCliffordDepolarization: flags.after_clifford_depolarization,
    afterResetFlipProbability: flags.after_reset_flip_probability,
    beforeMeasureFlipProbability: flags.before_measure_flip_probability,
    beforeRoundDataDepolarization: flags.before_round_data_depolarization,
  })
}

/** Stim's own codes must start quickly, so the others are loaded only here. */
async function codeCircuit(spec: string, basis: 'X' | 'Z', flags: Flags): Promise<Circuit> {
  const [{ parseCode, specOfSize }, { memoryExperiment }, { applyNoise }] = await Promise.all([
    import('../../codes/registry.js'),
    import('../../codes/circuits/memory.js'),
    import('../../noise/apply.js'),
  ])
  const code = parseCode(flags.distance === undefined ? spec : specOfSize(spec, flags.distance))
  const noise = {
    afterOneQubitGate: flags.after_clifford_depolarization,
    afterTwoQubitGate: flags.after_clifford_depolarization,
    resetFlip: flags.after_reset_flip_probability,
    measurementFlip: flags.before_measure_flip_probability,
    beforeRound: flags.before_round_data_depolarization,
  }
  return applyNoise(noise, memoryExperiment(code, { basis, rounds: flags.rounds }))
}

async function run(flags: Flags): Promise<void> {
  const { task } = flags
  const code =
    flags.code ?? flags.gen ?? fail('InvalidInput', `--code is needed, such as ${GENERATED_CODES.join(', ')}`)
  const circuit = isCodeTask(task) ? await codeCircuit(code, CODE_TASKS[task], flags) : stimCircuit(code, task, flags)
  const settings = ['task', 'distance', 'rounds', ...Object.keys(NOISE_FLAGS)] as (keyof Flags)[]
  const given = settings.filter((name) => flags[name] !== undefined)
  const header = [`# code: ${code}\n`, ...given.map((name) => `# ${name}: ${flags[name]}\n`)]
  await writeOutput(flags.out, header.join('') + printCircuit(circuit))
}

export function define(command: Command): void {
  const tasks = [...Object.values(GENERATED_TASKS).flat(), ...Object.keys(CODE_TASKS)]
  withExamples(
    command,
    'gen --code surface_code --task rotated_memory_z --distance 5 --rounds 5 --after_clifford_depolarization 0.001',
    'gen --code bb72 --task memory_z --rounds 6',
  )
    .option(
      '--code <name>',
      `${GENERATED_CODES.join(', ')}; with memory_x or memory_z, any qubit code of \`qecpipe code --list\``,
    )
    .addOption(new Option('--gen <name>').hideHelp())
    .requiredOption('--task <name>', tasks.join(', '), choiceFlag(tasks))
    .option('--distance <d>', 'the code distance', positiveCountFlag)
    .requiredOption('--rounds <n>', 'rounds of checks', positiveCountFlag)
    .option('--out <file>', 'where to write (default: standard output)')
    .action(run)
  for (const [name, help] of Object.entries(NOISE_FLAGS)) command.option(`--${name} <p>`, help, probabilityFlag, 0)
}

import { type Command, Option } from 'commander'
import { printCircuit } from '../../circuit/print.js'
import { fail } from '../../core/errors.js'
import {
  GENERATED_CODES,
  GENERATED_TASKS,
  type GeneratedCode,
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
  readonly code?: GeneratedCode
  readonly gen?: GeneratedCode
  readonly task: GeneratedTask
  readonly distance: number
  readonly rounds: number
  readonly out?: string
}

async function run({ out, gen, ...flags }: Flags): Promise<void> {
  const code = flags.code ?? gen ?? fail('InvalidInput', `--code is needed: one of ${GENERATED_CODES.join(', ')}`)
  const circuit = generateCircuit({
    code,
    task: flags.task,
    distance: flags.distance,
    rounds: flags.rounds,
    afterCliffordDepolarization: flags.after_clifford_depolarization,
    afterResetFlipProbability: flags.after_reset_flip_probability,
    beforeMeasureFlipProbability: flags.before_measure_flip_probability,
    beforeRoundDataDepolarization: flags.before_round_data_depolarization,
  })
  const settings = ['task', 'distance', 'rounds', ...Object.keys(NOISE_FLAGS)] as (keyof typeof flags)[]
  const header = [`# code: ${code}\n`, ...settings.map((name) => `# ${name}: ${flags[name]}\n`)]
  await writeOutput(out, header.join('') + printCircuit(circuit))
}

export function define(command: Command): void {
  const tasks = Object.values(GENERATED_TASKS).flat()
  withExamples(
    command,
    'gen --code surface_code --task rotated_memory_z --distance 5 --rounds 5 --after_clifford_depolarization 0.001',
  )
    .option('--code <name>', GENERATED_CODES.join(', '), choiceFlag(GENERATED_CODES))
    .addOption(new Option('--gen <name>').argParser(choiceFlag(GENERATED_CODES)).hideHelp())
    .requiredOption('--task <name>', tasks.join(', '), choiceFlag(tasks))
    .requiredOption('--distance <d>', 'the code distance', positiveCountFlag)
    .requiredOption('--rounds <n>', 'rounds of checks', positiveCountFlag)
    .option('--out <file>', 'where to write (default: standard output)')
    .action(run)
  for (const [name, help] of Object.entries(NOISE_FLAGS)) command.option(`--${name} <p>`, help, probabilityFlag, 0)
}

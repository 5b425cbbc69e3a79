#!/usr/bin/env node
import { Command } from 'commander'
import { describeError, QecException } from '../core/errors.js'
import { release } from '../node/release.js'

/** Each is `commands/<name>.ts`, with hyphens for underscores, and is loaded only when it runs. */
const COMMANDS: Readonly<Record<string, string>> = {
  memory: 'logical error rates of memory experiments',
  capacity: 'code-capacity experiments',
  collect: 'sample and decode many circuits into a sinter CSV file',
  combine: 'merge result files',
  worker: 'serve a campaign from another machine',
  rare: 'estimate rates too small to sample directly',
  exact: 'exact distributions and logical error rates',
  route: 'say which engine runs a circuit, and why',
  code: "a code's parameters and logical operators",
  threshold: 'fit thresholds to results',
  plot: 'plot results',
  gen: 'generate a memory circuit',
  sample: "sample a circuit's measurements",
  detect: "sample a circuit's detection events",
  analyze_errors: "extract a circuit's detector error model",
  explain_errors: "find the faults behind error mechanisms, or a circuit's distance",
  sample_dem: 'sample a detector error model',
  m2d: 'turn measurements into detection events',
  convert: 'convert shots between formats',
  diagram: 'draw a circuit, an error model or a code',
  predict: 'decode detection events into observable flips',
  count_mistakes: "count a decoder's wrong predictions",
}

interface CommandModule {
  /** Adds the command's flags, example and action. */
  define(command: Command): void
}

/** Flags are declared with underscores, and accepted with hyphens too. */
const withUnderscores = (arg: string): string =>
  arg.replace(/^--([\w-]+)/, (_, flag: string) => `--${flag.replaceAll('-', '_')}`)

async function main(argv: readonly string[]): Promise<void> {
  const program = new Command('qecpipe')
    .description('Simulate and decode quantum error correction.')
    .version(release())
    .enablePositionalOptions()
    .addHelpText('after', '\nExample:\n  qecpipe memory --code surface --distance 3,5,7 --p 0.001,0.003')
  const args = argv.map(withUnderscores)
  const position = args[0] === 'help' ? 1 : 0
  const chosen = args[position]?.replaceAll('-', '_')
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary)
    if (name !== chosen) continue
    args[position] = name
    const module: CommandModule = await import(`./commands/${name.replaceAll('_', '-')}.js`)
    module.define(command)
  }
  await program.parseAsync(args, { from: 'user' })
}

// A reader such as `head` that has seen enough is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`error: cannot write to standard output: ${error.message}`)
  process.exit(error.code === 'EPIPE' ? 0 : 1)
})

try {
  await main(process.argv.slice(2))
} catch (thrown) {
  if (!(thrown instanceof QecException)) throw thrown
  console.error(`error: ${describeError(thrown.error)}`)
  process.exitCode = thrown.error._tag === 'Aborted' ? 130 : 1
}

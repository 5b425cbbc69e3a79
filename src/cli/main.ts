#!/usr/bin/env node
import { Command } from 'commander'
import { describeError, fail, QecException } from '../core/errors.js'
import { didYouMean, quote } from '../core/suggest.js'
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

/** Commands of the tools that this one replaces, and what to do without them. */
const MISSING: Readonly<Record<string, string>> = {
  repl: "Stim's repl is not supported; give a whole circuit to `qecpipe sample`, or use the library's Tableau",
  animate: "PyMatching's animate is not supported; `qecpipe diagram --type matchgraph-svg` draws the matching graph",
}

/** The exit status for a fault that is not the input's, as in sysexits.h. */
const INTERNAL_ERROR = 70

interface CommandModule {
  /** Adds the command's flags, example and action. */
  define(command: Command): void
}

/** Flags are declared with underscores, and accepted with hyphens too. */
const withUnderscores = (arg: string): string =>
  arg.replace(/^--([\w-]+)/, (_, flag: string) => `--${flag.replaceAll('-', '_')}`)

function failUnknown(name: string, isHelpTopic: boolean): never {
  if (Object.hasOwn(MISSING, name)) fail('Unsupported', MISSING[name])
  const advice = isHelpTopic
    ? '; gates are described in docs/gates.md, and shot formats in docs/shot-formats.md'
    : '; `qecpipe --help` lists the commands'
  return fail('InvalidInput', `unknown command ${quote(name)}${didYouMean(name, Object.keys(COMMANDS)) || advice}`)
}

/** Commander would only count them. */
function refuseArguments(command: Command): void {
  command.allowExcessArguments().hook('preAction', ({ args }) => {
    if (args.length === 0) return
    fail(
      'InvalidInput',
      `unexpected argument ${quote(args[0])}: files follow a flag such as --in, and lists take commas`,
    )
  })
}

async function main(argv: readonly string[]): Promise<void> {
  const program = new Command('qecpipe')
    .description('Simulate and decode quantum error correction.')
    .version(release())
    .enablePositionalOptions()
    .addHelpText('after', '\nExample:\n  qecpipe memory --code surface --distance 3,5,7 --p 0.001,0.003')
  // In Stim, `help commands` is the list of commands.
  const args = argv.join(' ') === 'help commands' ? ['help'] : argv.map(withUnderscores)
  const position = args[0] === 'help' ? 1 : 0
  const chosen = args[position]?.replaceAll('-', '_')
  if (chosen !== undefined && !args[position].startsWith('-') && !Object.hasOwn(COMMANDS, chosen)) {
    failUnknown(args[position], position === 1)
  }
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary)
    if (name !== chosen) continue
    args[position] = name
    const module: CommandModule = await import(`./commands/${name.replaceAll('_', '-')}.js`)
    module.define(command)
    if (command.registeredArguments.length === 0) refuseArguments(command)
  }
  await program.parseAsync(args, { from: 'user' })
}

// A reader such as `head` that has seen enough is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`error: cannot write to standard output: ${error.message}`)
  process.exit(error.code === 'EPIPE' ? 0 : 1)
})

function describe(thrown: unknown): string {
  if (thrown instanceof QecException) return describeError(thrown.error)
  if (process.env.QECPIPE_DEBUG && thrown instanceof Error) return `${thrown.stack}`
  if (thrown instanceof RangeError && /allocat|out of memory/i.test(thrown.message)) return 'out of memory'
  return `a bug in qecpipe (${thrown}); set QECPIPE_DEBUG=1 to see where`
}

try {
  await main(process.argv.slice(2))
} catch (thrown) {
  console.error(`error: ${describe(thrown)}`)
  if (!(thrown instanceof QecException)) process.exit(INTERNAL_ERROR)
  process.exitCode = thrown.error._tag === 'Aborted' ? 130 : 1
}

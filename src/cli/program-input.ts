import type { Command } from 'commander'
import { parseCircuit } from '../circuit/parse.js'
import { compile } from '../compile/compile.js'
import type { Program } from '../compile/program.js'
import { withInput } from '../node/files.js'

/** Runs `use` on the compiled circuit of a file, whose name every error then carries. */
export const withProgram = <A>(path: string | undefined, use: (program: Program) => A | Promise<A>): Promise<A> =>
  withInput(path, (bytes) => use(compile(parseCircuit(bytes))))

export const withCircuitFlags = (command: Command): Command =>
  command
    .option('--in <file>', 'the circuit (default: standard input)')
    .option('--out <file>', 'where to write (default: standard output)')

import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const cliPath = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))

/** Runs the built command under plain Node. */
export function runCli(args: string[], input: string | Uint8Array = '', nodeFlags: string[] = []) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, cliPath, ...args], {
    input,
    maxBuffer: 2 ** 30,
  })
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() }
}

/** A folder that is removed when the current test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'qecpipe-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

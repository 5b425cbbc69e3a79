import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runCli, scratchFolder } from '../support/cli.js'
import { noisyMemory } from '../support/error-models.js'

const LOOP = 'REPEAT 3 {\nX_ERROR(0.125) 0\nMR 0\nDETECTOR rec[-1]\n}\n'
const DISJOINT = 'H 0\nCX 0 1\nPAULI_CHANNEL_1(0.1, 0, 0.2) 0\nMPP X0*X1 Z0*Z1\nDETECTOR rec[-2]\nDETECTOR rec[-1]\n'

test('analyze_errors folds loops only when asked, as Stim does', () => {
  expect(runCli(['analyze_errors'], LOOP).stdout).toBe('error(0.125) D0\nerror(0.125) D1\nerror(0.125) D2\n')
  expect(runCli(['analyze-errors', '--fold-loops'], LOOP).stdout).toMatch(/^repeat 2 \{\n/)
})

test('analyze_errors takes a threshold for approximation, and a refusal leaves the output alone', () => {
  const out = join(scratchFolder(), 'model.dem')
  runCli(['analyze_errors', '--approximate_disjoint_errors', '--out', out], DISJOINT)
  const refused = runCli(['analyze_errors', '--approximate_disjoint_errors=0.15', '--out', out], DISJOINT)
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('standard input, line 3') })
  expect(readFileSync(out, 'utf8')).toBe('error(0.2) D0\nerror(0.1) D1\n')
})

test('explain_errors explains the errors of a filter', () => {
  const filter = join(scratchFolder(), 'filter.dem')
  writeFileSync(filter, 'error(1) D1')
  expect(runCli(['explain_errors', '--dem_filter', filter, '--single'], LOOP).stdout).toBe(`ExplainedError {
    dem_error_terms: D1
    CircuitErrorLocation {
        flipped_pauli_product: X0
        Circuit location stack trace:
            (after 0 TICKs)
            at line 1 (a REPEAT 3 block)
            after 1 completed iterations
            at line 2 (X_ERROR)
            at target #1 of the instruction
            resolving to X_ERROR(0.125) 0
    }
}
`)
})

test("explain_errors finds a circuit's distance", () => {
  const circuit = noisyMemory('repetition_code', 'memory', 7, 3)
  const { distance, errors } = JSON.parse(runCli(['explain_errors', '--shortest_graphlike', '--json'], circuit).stdout)
  expect([distance, errors.length]).toEqual([7, 7])
})

test('diagram draws one matching graph from a circuit or its model, under either name', () => {
  const model = runCli(['analyze_errors'], LOOP).stdout
  const picture = runCli(['diagram', '--type', 'matchgraph-svg'], LOOP).stdout
  expect(picture).toContain('<title>D2: 0.125</title>')
  expect(runCli(['diagram', '--type=match-graph-svg'], model).stdout).toBe(picture)
})

test('diagram names the type that it lacks', () => {
  expect(runCli(['diagram', '--type', 'timeline-3d'], LOOP)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("lacks Stim's timeline-3d"),
  })
})

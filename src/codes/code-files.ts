// Codes as text: a list of stabilizers, or our own JSON, which keeps everything that a code holds.
import * as t from 'io-ts'
import { type Matrix, range } from '../algebra/matrix.js'
import { parsePaulis, printPauli, printSparsePauli } from '../algebra/pauli-text.js'
import { checked, finite, numberWhere, oneOf, optional, options, wholeNumber } from '../core/codecs.js'
import { fail } from '../core/errors.js'
import { type JsonObject, json } from '../core/json.js'
import { parseJson } from '../formats/json-text.js'
import { uncommentedLines } from '../formats/matrices/lines.js'
import { isMatrixMarket } from '../formats/matrices/market.js'
import { parseMatrix } from '../formats/matrices/matrix-text.js'
import { type TextSource, textOf } from '../formats/text.js'
import { type Code, MAX_QUDITS, makeCode } from './code.js'
import { deformCode, PAULI_PERMUTATIONS } from './deform.js'
import { requireAllLogicals } from './logicals.js'

/** Above this length, operators are written by the qudits that they act on. */
const LONGEST_DENSE_OPERATOR = 100

export const printOperators = (operators: Matrix): string[] =>
  range(operators.rowCount).map((row) =>
    (operators.columnCount > 2 * LONGEST_DENSE_OPERATOR ? printSparsePauli : printPauli)(operators, row),
  )

/** One check to a line. The last qudit is always named, so that the length survives. */
export function printStabilizers({ checks, n }: Code): string {
  const lines = checks.rowCount === 0 ? [`I${n - 1}`] : printOperators(checks)
  const namesLast = n <= LONGEST_DENSE_OPERATOR || lines.some((line) => new RegExp(`\\D${n - 1}$`).test(line))
  return `${lines.join('\n')}${namesLast ? '' : `*I${n - 1}`}\n`
}

export interface StabilizerFileOptions {
  readonly fieldOrder?: number
  readonly isSubsystem?: boolean
}

/** One Pauli string to a line, or a matrix whose rows are an X part and a Z part. */
export function parseStabilizers(source: TextSource, { fieldOrder, isSubsystem }: StabilizerFileOptions = {}): Code {
  const whole = textOf(source)
  const lines = uncommentedLines(whole)
    .map(({ text, line }) => ({ text: text.replace(/["'[\]]/g, '').trim(), line }))
    .filter(({ text }) => /[^\s,;]/.test(text))
  if (lines.length === 0) fail('ParseError', 'there are no stabilizers')
  if (isMatrixMarket(whole) || !lines.some(({ text }) => /^[+\-−]?\s*[IXYZ_]/i.test(text))) {
    return makeCode(parseMatrix(whole, fieldOrder), { isSubsystem })
  }
  const checks = parsePaulis(
    lines.map(({ text }) => text),
    { fieldOrder, lines: lines.map(({ line }) => line) },
  )
  return makeCode(checks, { isSubsystem }, (row) => `the check on line ${lines[row].line}`)
}

const strings = t.readonlyArray(t.string, 'a list of Pauli strings')
const points = t.readonlyArray(t.readonlyArray(finite, 'a list of numbers'), 'a list of coordinates')

export const geometryCodec = options({ qubits: points, checks: points })

const codeJsonCodec = options({
  format: oneOf('qecpipe-code'),
  version: numberWhere('1, the newest that this release reads', (version) => version === 1),
  field_order: wholeNumber(2),
  n: wholeNumber(1, MAX_QUDITS),
  subsystem: t.boolean,
  checks: strings,
  logicals: optional(options({ x: strings, z: strings })),
  geometry: optional(geometryCodec),
  family: optional(options({ name: t.string, parameters: t.record(t.string, json, 'an object') })),
  deformations: optional(t.readonlyArray(t.readonlyArray(oneOf(...PAULI_PERMUTATIONS)), 'a list of deformations')),
})

/** Checks and logical operators are those before the `deformations`, which apply in order. */
export function codeJson(code: Code): JsonObject {
  const { deformation, logicals, geometry, family } = code
  if (deformation) {
    const original = codeJson(deformation.original)
    return { ...original, deformations: [...((original.deformations ?? []) as string[][]), deformation.permutations] }
  }
  return {
    format: 'qecpipe-code',
    version: 1,
    field_order: code.fieldOrder,
    n: code.n,
    subsystem: code.isSubsystem,
    ...(family && { family: { ...family } }),
    checks: printOperators(code.checks),
    ...(logicals && { logicals: { x: printOperators(logicals.x), z: printOperators(logicals.z) } }),
    ...(geometry && { geometry: { ...geometry } }),
  }
}

export function codeFromJson(value: unknown): Code {
  const saved = checked(codeJsonCodec, value, 'the code')
  const read = (texts: readonly string[]): Matrix => parsePaulis(texts, { fieldOrder: saved.field_order, n: saved.n })
  const logicals = saved.logicals && { x: read(saved.logicals.x), z: read(saved.logicals.z) }
  const { subsystem: isSubsystem, geometry, family, deformations = [] } = saved
  const original = requireAllLogicals(makeCode(read(saved.checks), { isSubsystem, logicals, geometry, family }))
  return deformations.reduce(deformCode, original)
}

/** Each field on a line of its own. */
export function printCodeFile(code: Code): string {
  const fields = Object.entries(codeJson(code)).map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`)
  return `{\n${fields.join(',\n')}\n}\n`
}

export const parseCodeFile = (source: TextSource): Code => codeFromJson(parseJson(source))

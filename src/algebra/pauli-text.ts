// Pauli operators as text: `XZZXI`, `X0*Z1*Z2*X3`, or on qudits `X(1) Z(2) X(1)Z(2) I` and `X(1)0*Z(2)1`.
import { at, fail } from '../core/errors.js'
import { quote } from '../core/suggest.js'
import { elementOf, type Field, fieldOf } from './field.js'
import { buildMatrix, type Matrix } from './matrix.js'
import { factorsOf, letterOf, type PauliFactor, quditCount } from './pauli.js'

interface Reading {
  readonly factors: readonly PauliFactor[]
  /** Known unless the qudits are named by index. */
  readonly length?: number
}

function factorOf(field: Field, qudit: number, letter: string, power: string | undefined): PauliFactor {
  const value = elementOf(field, Number(power ?? 1), () => `the power of ${letter} on qudit ${qudit}`)
  return { qudit, x: letter === 'X' || letter === 'Y' ? value : 0, z: letter === 'Z' || letter === 'Y' ? value : 0 }
}

function readOperator(field: Field, original: string): Reading {
  const text = original
    .trim()
    .toUpperCase()
    .replace(/^[+\-−]\s*/, '')
  const read = (piece: string, pattern: RegExp): RegExpExecArray =>
    pattern.exec(piece) ?? fail('ParseError', `${quote(original)} is no Pauli string: cannot read ${quote(piece)}`)
  const words = text.split(/[\s*,;⊗]+/).filter((word) => word !== '')
  if (words.length === 0) fail('ParseError', `${quote(original)} is no Pauli string`)
  if (words.some((word) => /\d$/.test(word))) {
    const terms = words.map((word) => read(word, /^([IXYZ])(?:\((-?\d+)\))?_?(\d+)$/))
    return { factors: terms.map(([, letter, power, qudit]) => factorOf(field, Number(qudit), letter, power)) }
  }
  const sites = words.length > 1 || text.includes('(') ? words : [...words[0]]
  const factors = sites.flatMap((site, qudit) => {
    if (site === 'I' || site === '_') return []
    const [, first, power, second, secondPower] = read(site, /^([XYZ])(?:\((-?\d+)\))?(?:(Z)\((-?\d+)\))?$/)
    const factor = factorOf(field, qudit, first, power)
    return second === undefined ? [factor] : [factor, factorOf(field, qudit, second, secondPower)]
  })
  return { factors, length: sites.length }
}

export interface PauliTextOptions {
  readonly fieldOrder?: number
  /** The number of qudits. By default the strings' length, or one past the highest index. */
  readonly n?: number
  /** The line of each string in its file. */
  readonly lines?: readonly number[]
}

/** A leading sign is dropped, as operators are kept up to phase. */
export function parsePaulis(texts: readonly string[], { fieldOrder = 2, n, lines }: PauliTextOptions = {}): Matrix {
  const field = fieldOf(fieldOrder)
  const readings = texts.map((text, i) => at({ line: lines?.[i] }, () => readOperator(field, text)))
  const reach = ({ factors }: Reading): number => factors.reduce((most, { qudit }) => Math.max(most, qudit + 1), 0)
  const count =
    n ??
    readings.find(({ length }) => length !== undefined)?.length ??
    readings.reduce((most, reading) => Math.max(most, reach(reading)), 0)
  return buildMatrix(fieldOrder, texts.length, 2 * count, (row, add) => {
    const length = readings[row].length ?? Math.max(count, reach(readings[row]))
    if (length !== count) {
      fail('InvalidInput', `${quote(texts[row])} is on ${length} qudits, not ${count}`, { line: lines?.[row] })
    }
    for (const { qudit, x, z } of readings[row].factors) {
      add(qudit, x)
      add(count + qudit, z)
    }
  })
}

const powersOf = ({ x, z }: PauliFactor): string[] => [...(x ? [`X(${x})`] : []), ...(z ? [`Z(${z})`] : [])]

/** One entry for each qudit. */
export function printPauli(operators: Matrix, row: number): string {
  const isBinary = operators.fieldOrder === 2
  const sites = new Array<string>(quditCount(operators)).fill('I')
  for (const factor of factorsOf(operators, row)) {
    sites[factor.qudit] = isBinary ? letterOf(factor) : powersOf(factor).join('')
  }
  return sites.join(isBinary ? '' : ' ')
}

/** Only the qudits that it acts on. */
export function printSparsePauli(operators: Matrix, row: number): string {
  const terms = factorsOf(operators, row).flatMap((factor) =>
    (operators.fieldOrder === 2 ? [letterOf(factor)] : powersOf(factor)).map((name) => name + factor.qudit),
  )
  return terms.join('*') || 'I0'
}

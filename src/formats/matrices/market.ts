// Matrix Market. A comment `% Field: GF(q)` names the field.
import { fieldOf } from '../../algebra/field.js'
import { buildMatrix, forEachInRow, type Matrix, requireMatrixSize } from '../../algebra/matrix.js'
import { fail } from '../../core/errors.js'
import { entryOf, integersOf, type Line, uncommentedLines } from './lines.js'

const BANNER =
  /^\s*%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(?:unsigned-)?(integer|real|pattern)\s+(general|symmetric)\b/i

export const isMatrixMarket = (text: string): boolean => /^\s*%+MatrixMarket/i.test(text)

function statedField(text: string, asked: number | undefined): number {
  const [comment, order, exponent = '1'] = /^%[% \t]*Field:[ \t]*GF\((\d+)(?:\^(\d+))?\).*/im.exec(text) ?? []
  if (comment === undefined) return asked ?? 2
  const field = fieldOf(Number(order) ** Number(exponent))
  if (asked !== undefined && asked !== field.order)
    fail('InvalidInput', `the file is over GF(${field.order}), not GF(${asked})`)
  // Other programs write powers of a primitive element, or use another polynomial.
  if (field.degree > 1 && (!/Format:\s*VectorInt/i.test(comment) || /PrimitiveP/i.test(comment))) {
    fail('Unsupported', `entries of GF(${field.order}) must be in "Format: VectorInt", over the Conway polynomial`)
  }
  return field.order
}

type Put = (row: number, column: number, value: number, line: number) => void

function readCoordinates(body: readonly Line[], width: number, put: Put): void {
  for (const entry of body) {
    const numbers = integersOf(entry)
    if (numbers.length !== width) fail('ParseError', `expected ${width} numbers, not ${numbers.length}`, entry)
    put(numbers[0] - 1, numbers[1] - 1, numbers[2] ?? 1, entry.line)
  }
}

/** Column by column, and of a symmetric matrix only from the diagonal down. */
function readArray(body: readonly Line[], rowCount: number, isSymmetric: boolean, put: Put): void {
  let [row, column] = [0, 0]
  for (const entry of body) {
    const numbers = integersOf(entry)
    if (numbers.length !== 1) fail('ParseError', `expected 1 number, not ${numbers.length}`, entry)
    if (numbers[0] !== 0) put(row, column, numbers[0], entry.line)
    if (++row < rowCount) continue
    column++
    row = isSymmetric ? column : 0
  }
}

export function parseMatrixMarket(text: string, askedField?: number): Matrix {
  const expected =
    '"%%MatrixMarket matrix", then coordinate or array, integer, real or pattern, and general or symmetric'
  const banner = BANNER.exec(text) ?? fail('ParseError', `expected ${expected}`, { line: 1 })
  const [layout, kind, symmetry] = banner.slice(1).map((word) => word.toLowerCase())
  const [isArray, isSymmetric] = [layout === 'array', symmetry === 'symmetric']
  const fieldOrder = statedField(text, askedField)
  const [head, ...body] = uncommentedLines(text).filter((line) => line.text !== '')
  const sizes = head === undefined ? [] : integersOf(head)
  const [rowCount, columnCount] = sizes
  if (
    sizes.length !== (isArray ? 2 : 3) ||
    sizes.some((size) => size < 0) ||
    (isSymmetric && rowCount !== columnCount)
  ) {
    fail('ParseError', `expected the numbers of rows${isArray ? ' and columns' : ', columns and entries'}`, head)
  }
  requireMatrixSize(rowCount, columnCount)
  const count = sizes[2] ?? (isSymmetric ? (rowCount * (rowCount + 1)) / 2 : rowCount * columnCount)
  if (body.length !== count) fail('ParseError', `${count} entries are promised, but there are ${body.length}`, head)
  const rows = new Map<number, Map<number, number>>()
  const set: Put = (row, column, value, line) => {
    const place = `entry (${row + 1}, ${column + 1})`
    if (row < 0 || row >= rowCount || column < 0 || column >= columnCount) {
      fail('ParseError', `${place} is outside the ${rowCount} × ${columnCount} matrix, whose indices start at 1`, {
        line,
      })
    }
    const entries = rows.get(row) ?? new Map<number, number>()
    if (entries.has(column)) fail('ParseError', `${place} is given twice`, { line })
    rows.set(row, entries.set(column, entryOf(fieldOrder, value, line)))
  }
  const put: Put = (row, column, value, line) => {
    set(row, column, value, line)
    if (isSymmetric && row !== column) set(column, row, value, line)
  }
  if (isArray) readArray(body, rowCount, isSymmetric, put)
  else readCoordinates(body, kind === 'pattern' ? 2 : 3, put)
  return buildMatrix(fieldOrder, rowCount, columnCount, (row, add) => {
    for (const [column, value] of rows.get(row) ?? []) add(column, value)
  })
}

export function printMatrixMarket(matrix: Matrix): string {
  const lines = [
    '%%MatrixMarket matrix coordinate integer general',
    `% Field: GF(${matrix.fieldOrder})${fieldOf(matrix.fieldOrder).degree > 1 ? ' Format: VectorInt' : ''}`,
    `${matrix.rowCount} ${matrix.columnCount} ${matrix.columns.length}`,
  ]
  for (let row = 0; row < matrix.rowCount; row++) {
    forEachInRow(matrix, row, (column, value) => lines.push(`${row + 1} ${column + 1} ${value}`))
  }
  return `${lines.join('\n')}\n`
}

import type { Matrix } from '../../algebra/matrix.js'
import { fail } from '../../core/errors.js'
import { type TextSource, textOf } from '../text.js'
import { looksLikeAlist, parseAlist, printAlist } from './alist.js'
import { parseDense, printDense } from './dense.js'
import { uncommentedLines } from './lines.js'
import { isMatrixMarket, parseMatrixMarket, printMatrixMarket } from './market.js'

export const MATRIX_FORMATS = ['text', 'csv', 'mtx', 'alist'] as const
export type MatrixFormat = (typeof MATRIX_FORMATS)[number]

/** Tells the format from the contents. The field is GF(2) unless the caller or a Matrix Market file names one. */
export function parseMatrix(source: TextSource, fieldOrder?: number): Matrix {
  const text = textOf(source)
  if (isMatrixMarket(text)) return parseMatrixMarket(text, fieldOrder)
  const lines = uncommentedLines(text)
  const order = fieldOrder ?? 2
  if (!looksLikeAlist(lines, order)) return parseDense(lines, order)
  return order === 2 ? parseAlist(lines) : fail('Unsupported', 'alist holds binary matrices only')
}

export function printMatrix(matrix: Matrix, format: MatrixFormat): string {
  if (format === 'mtx') return printMatrixMarket(matrix)
  return format === 'alist' ? printAlist(matrix) : printDense(matrix, format === 'csv' ? ',' : ' ')
}

// Labels on horizontal wires, joined by vertical lines, in ASCII.
import { fail } from '../../core/errors.js'

/** Labels on some rows, joined from the first row to the last. */
export type Stack = readonly { readonly row: number; readonly label: string }[]

export interface TextColumn {
  readonly stacks: readonly Stack[]
  /** Text above and below the wires, which may run into the gap after the column. */
  readonly above?: string
  readonly below?: string
  /** A line across all wires. */
  readonly bar?: boolean
  readonly leastWidth?: number
}

const MAX_CHARACTERS = 100_000_000

export const widthOf = ({ stacks, leastWidth = 1 }: TextColumn): number =>
  stacks.flat().reduce((widest, { label }) => Math.max(widest, label.length), leastWidth)

/** One line for each wire and for each gap between two, and a line above and below where any column has text there. */
export function drawWires(names: readonly string[], columns: readonly TextColumn[]): string {
  const margin = names.reduce((widest, name) => Math.max(widest, name.length), 0) + 1
  const widths = columns.map(widthOf)
  if (2 * names.length * widths.reduce((a, b) => a + b + 1, margin) > MAX_CHARACTERS) {
    fail('LimitExceeded', `the diagram has more than the limit of ${MAX_CHARACTERS} characters`)
  }
  const height = 2 * names.length - 1
  const lines = Array.from({ length: height }, (_, y) => [
    y % 2 === 0 ? `${names[y / 2].padStart(margin - 1)} -` : ' '.repeat(margin + 1),
  ])
  for (const [x, { stacks, bar }] of columns.entries()) {
    const cells: string[] = new Array(height).fill(bar ? '|' : '')
    for (const stack of stacks) {
      const rows = stack.map(({ row }) => row).sort((a, b) => a - b)
      cells.fill('|', 2 * rows[0], 2 * rows[rows.length - 1])
      for (const { row, label } of stack) cells[2 * row] = label
    }
    for (const [y, cell] of cells.entries()) lines[y].push(cell.padEnd(widths[x] + 1, y % 2 === 0 ? '-' : ' '))
  }
  const border = (side: 'above' | 'below'): string[] => {
    const cells = columns.map((column, x) => (column[side] ?? '').padEnd(widths[x] + 1))
    return columns.some((column) => column[side] !== undefined) ? [' '.repeat(margin + 1) + cells.join('')] : []
  }
  const all = [...border('above'), ...lines.map((cells) => cells.join('')), ...border('below')]
  return all.map((line) => `${line.trimEnd()}\n`).join('')
}

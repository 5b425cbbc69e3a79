// Ranges and ticks.
import { fail } from '../../core/errors.js'

export interface Axis {
  readonly label: string
  /** Set as a superscript after the label. */
  readonly exponent?: string
  readonly isLog?: boolean
  /** Spaced by the square root, as suits numbers of qubits. */
  readonly isRoot?: boolean
  readonly min?: number
  readonly max?: number
  /** Labelled positions, in place of automatic ones. */
  readonly ticks?: readonly Tick[]
}

/** One with no label is a minor tick. */
export interface Tick {
  readonly value: number
  readonly label?: string
}

export interface Scale {
  readonly ticks: readonly Tick[]
  /** From 0 at the start of the axis to 1 at its end. What the axis cannot show lies just before its start. */
  share(value: number): number
  canShow(value: number): boolean
}

const MARGIN = 0.05
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'

const powerOfTen = (exponent: number): string =>
  `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`

function numberLabel(value: number): string {
  const tidy = Number(value.toPrecision(10))
  if (tidy === 0 || (Math.abs(tidy) >= 1e-4 && Math.abs(tidy) < 1e6)) return String(tidy).replace('-', '−')
  const [mantissa, exponent] = tidy.toExponential().split('e')
  return `${mantissa.replace('-', '−')}×${powerOfTen(Number(exponent))}`
}

function linearTicks(low: number, high: number): Tick[] {
  const rough = (high - low) / 7
  const step = [1, 2, 5, 10]
    .map((digit) => digit * 10 ** Math.floor(Math.log10(rough)))
    .find((size) => size >= rough) as number
  const first = Math.ceil(low / step)
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => ({
    value: (first + i) * step,
    label: numberLabel((first + i) * step),
  }))
}

/** The bounds are square roots. Ticks are round numbers that stand about evenly. */
function rootTicks(low: number, high: number): Tick[] {
  if (high < 2 * low) return linearTicks(low ** 2, high ** 2)
  const rounded = (square: number): number => (square > 3 ? Math.round(square) : square)
  return linearTicks(low, high)
    .map(({ value }) => Number(rounded(value ** 2).toPrecision(2)))
    .filter((value) => value >= low ** 2 && value <= high ** 2)
    .map((value) => ({ value, label: numberLabel(value) }))
}

/** The bounds are powers of ten. Short ranges label more digits, and long ones fewer decades. */
function logTicks(low: number, high: number): Tick[] {
  if (high - low < 0.7) return linearTicks(10 ** low, 10 ** high)
  const stride = Math.ceil((high - low) / 10)
  const ticks: Tick[] = []
  for (let exponent = Math.floor(low); exponent <= high; exponent++) {
    for (let digit = 1; digit < (stride === 1 ? 10 : 2); digit++) {
      const value = digit * 10 ** exponent
      const label =
        high - low < 2.2
          ? (high - low < 1.1 ? [1, 2, 3, 5, 7] : [1, 2, 5]).includes(digit)
            ? numberLabel(value)
            : undefined
          : digit === 1 && exponent % stride === 0
            ? powerOfTen(exponent)
            : undefined
      if (Math.log10(value) >= low && Math.log10(value) <= high) ticks.push({ value, label })
    }
  }
  return ticks
}

export function scaleOf({ label, isLog, isRoot, min, max, ticks }: Axis, values: readonly number[]): Scale {
  const position = (value: number): number => (isLog ? Math.log10(value) : isRoot ? Math.sqrt(value) : value)
  const canShow = (value: number): boolean => Number.isFinite(position(value))
  const shown = values.map(position).filter(Number.isFinite)
  const [least, most] =
    shown.length === 0 ? [0, 0] : [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))]
  const margin = most > least ? MARGIN * (most - least) : isLog ? 0.5 : Math.abs(most) / 2 || 1
  const [low, high] = [
    min === undefined ? Math.max(least - margin, isRoot ? 0 : -Infinity) : position(min),
    max === undefined ? most + margin : position(max),
  ]
  if (!(low < high && Number.isFinite(high - low)))
    fail('InvalidInput', `the limits of the axis "${label}" leave no range${isLog ? ' above zero' : ''}`)
  return {
    ticks: ticks ?? (isLog ? logTicks : isRoot ? rootTicks : linearTicks)(low, high),
    share: (value) => (canShow(value) ? (position(value) - low) / (high - low) : -MARGIN),
    canShow,
  }
}

// What the operators, functions and methods of expressions do: Python's meaning, on JSON values.
import { fail } from '../core/errors.js'
import { compareJson, isJsonObject, type Json } from '../core/json.js'
import { parseNumber } from '../core/named-spec.js'
import { didYouMean } from '../core/suggest.js'

const show = (value: Json | undefined): string => (JSON.stringify(value) ?? 'nothing').slice(0, 60)

const misfit = (value: Json | undefined, expected: string): never =>
  fail('InvalidInput', `expected ${expected}, not ${show(value)}`)

const isList = (value: Json): value is readonly Json[] => Array.isArray(value)
const isNumeric = (value: Json): boolean => typeof value === 'number' || typeof value === 'boolean'

export const numberOf = (value: Json): number => (isNumeric(value) ? Number(value) : misfit(value, 'a number'))
const stringOf = (value: Json): string => (typeof value === 'string' ? value : misfit(value, 'a string'))

function membersOf(value: Json): readonly Json[] {
  if (typeof value === 'string') return [...value]
  return isList(value) ? value : isJsonObject(value) ? Object.keys(value) : misfit(value, 'a list')
}

export const isTruthy = (value: Json): boolean =>
  typeof value === 'object' && value !== null ? membersOf(value).length > 0 : Boolean(value)

export function textOfValue(value: Json): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  return value === null ? 'None' : typeof value === 'object' ? JSON.stringify(value) : String(value)
}

export function itemOf(owner: Json, key: Json): Json {
  if (isJsonObject(owner)) {
    const name = textOfValue(key)
    if (Object.hasOwn(owner, name)) return owner[name]
    return fail('InvalidInput', `${show(owner)} has no key ${show(key)}${didYouMean(name, Object.keys(owner))}`)
  }
  const item = Number.isInteger(key) ? membersOf(owner).at(key as number) : undefined
  return item === undefined ? fail('InvalidInput', `${show(owner)} has no item ${show(key)}`) : item
}

function order(a: Json, b: Json): number {
  const isOrdered = [isNumeric, isList, (value: Json) => typeof value === 'string'].some((is) => is(a) && is(b))
  return isOrdered ? compareJson(a, b) : fail('InvalidInput', `cannot order ${show(a)} and ${show(b)}`)
}

const contains = (item: Json, owner: Json): boolean =>
  typeof owner === 'string' ? owner.includes(stringOf(item)) : membersOf(owner).some((x) => compareJson(x, item) === 0)

export const COMPARISONS: Readonly<Record<string, (a: Json, b: Json) => boolean>> = {
  '==': (a, b) => compareJson(a, b) === 0,
  '!=': (a, b) => compareJson(a, b) !== 0,
  '<': (a, b) => order(a, b) < 0,
  '<=': (a, b) => order(a, b) <= 0,
  '>': (a, b) => order(a, b) > 0,
  '>=': (a, b) => order(a, b) >= 0,
  in: contains,
  'not in': (a, b) => !contains(a, b),
  'is not': (a, b) => a !== b,
  is: (a, b) => a === b,
}

const numeric =
  (operate: (a: number, b: number) => number) =>
  (a: Json, b: Json): number => {
    const value = operate(numberOf(a), numberOf(b))
    return Number.isFinite(value) ? value : fail('InvalidInput', `${show(a)} and ${show(b)} give no finite number`)
  }

export const ARITHMETIC: Readonly<Record<string, (a: Json, b: Json) => Json>> = {
  '+': (a, b) => (typeof a === 'string' ? a + stringOf(b) : numeric((x, y) => x + y)(a, b)),
  '-': numeric((a, b) => a - b),
  '*': numeric((a, b) => a * b),
  '/': numeric((a, b) => a / b),
  '//': numeric((a, b) => Math.floor(a / b)),
  '%': numeric((a, b) => a - b * Math.floor(a / b)),
  '**': numeric((a, b) => a ** b),
}

const toFloat = (value: Json): number =>
  typeof value === 'string' ? (parseNumber(value.trim()) ?? misfit(value, 'a number')) : numberOf(value)

function extreme(args: readonly Json[], sign: number): Json {
  const items = args.length === 1 ? membersOf(args[0]) : args
  return items.length === 0 ? misfit(items, 'some items') : items.reduce((a, b) => (sign * order(a, b) >= 0 ? a : b))
}

const OF_ONE: Readonly<Record<string, (value: Json) => Json>> = {
  len: (value) => membersOf(value).length,
  abs: (value) => Math.abs(numberOf(value)),
  int: (value) => Math.trunc(toFloat(value)),
  float: toFloat,
  str: textOfValue,
  bool: isTruthy,
}

export const FUNCTIONS: readonly string[] = [...Object.keys(OF_ONE), 'min', 'max']

export function callFunction(name: string, args: readonly Json[]): Json {
  if (name === 'min' || name === 'max') return extreme(args, name === 'max' ? 1 : -1)
  return args.length === 1 ? OF_ONE[name](args[0]) : misfit(args, `one argument to ${name}`)
}

const OF_TEXT: Readonly<Record<string, (text: string, argument: string) => Json>> = {
  split: (text, separator) => text.split(separator),
  startswith: (text, start) => text.startsWith(start),
  endswith: (text, end) => text.endsWith(end),
}

export const METHODS: readonly string[] = [...Object.keys(OF_TEXT), 'get']

export function callMethod(name: string, owner: Json, args: readonly Json[]): Json {
  if (name !== 'get') {
    return args.length === 1
      ? OF_TEXT[name](stringOf(owner), stringOf(args[0]))
      : misfit(args, `one argument to ${name}`)
  }
  if (!isJsonObject(owner)) return misfit(owner, 'a dictionary')
  const [key = null, fallback = null] = args
  return Object.hasOwn(owner, textOfValue(key)) ? owner[textOfValue(key)] : fallback
}

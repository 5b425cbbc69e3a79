// The simple Python expressions that sinter's flags take, such as `coords[2] == 0` or `metadata['d']`. They are
// parsed into functions over plain data. Users' text is never run as code, and reaches only the names it is given.
import { fail } from '../core/errors.js'
import type { Json } from '../core/json.js'
import { didYouMean, quote } from '../core/suggest.js'
import {
  ARITHMETIC,
  COMPARISONS,
  callFunction,
  callMethod,
  FUNCTIONS,
  isTruthy,
  itemOf,
  METHODS,
  numberOf,
  textOfValue,
} from './expression-values.js'

export type Scope = Readonly<Record<string, Json>>
export type Expression = (scope: Scope) => Json

const MAX_LENGTH = 2000
const MAX_DEPTH = 50
const TOKEN =
  /\s*(?:((?:\d[\d_]*\.?\d*|\.\d+)(?:e[+-]?\d+)?)|('[^'\\]*'|"[^"\\]*")|([a-z_]\w*|[=!<>]=|\/\/|\*\*|\S))/giy
const CONSTANTS: Scope = { True: true, False: false, None: null }

interface Token {
  readonly text: string
  readonly literal?: Json
}

const tokenize = (text: string): Token[] =>
  Array.from(text.matchAll(TOKEN), ([, number, string, other]) => {
    if (number !== undefined) return { text: number, literal: Number(number.replaceAll('_', '')) }
    return string === undefined ? { text: other } : { text: string, literal: string.slice(1, -1) }
  })

/** Recursive descent, with one method for each of Python's levels of precedence. */
class Parser {
  private readonly tokens: readonly Token[]
  private readonly names: readonly string[]
  private position = 0
  private depth = 0

  constructor(text: string, names: readonly string[]) {
    this.tokens = tokenize(text)
    this.names = names
  }

  private get next(): string | undefined {
    return this.tokens[this.position]?.text
  }

  private take(...texts: readonly string[]): boolean {
    const found = texts.every((text, ahead) => this.tokens[this.position + ahead]?.text === text)
    if (found) this.position += texts.length
    return found
  }

  private unexpected(): never {
    return fail('ParseError', this.next === undefined ? 'it ends too soon' : `unexpected ${quote(this.next)}`)
  }

  private expect(text: string): void {
    if (!this.take(text)) this.unexpected()
  }

  whole(): Expression {
    const expression = this.conditional()
    return this.next === undefined ? expression : this.unexpected()
  }

  private conditional(): Expression {
    if (++this.depth > MAX_DEPTH) fail('LimitExceeded', `it nests more than ${MAX_DEPTH} deep`)
    let value = this.either()
    if (this.take('if')) {
      const [chosen, test] = [value, this.either()]
      this.expect('else')
      const otherwise = this.conditional()
      value = (scope) => (isTruthy(test(scope)) ? chosen(scope) : otherwise(scope))
    }
    this.depth--
    return value
  }

  private logical(word: 'and' | 'or', operand: () => Expression): Expression {
    const left = operand()
    if (!this.take(word)) return left
    const right = this.logical(word, operand)
    return (scope) => {
      const value = left(scope)
      return isTruthy(value) === (word === 'or') ? value : right(scope)
    }
  }

  private either(): Expression {
    return this.logical('or', () => this.logical('and', () => this.negation()))
  }

  private negation(): Expression {
    if (!this.take('not')) return this.comparison()
    const operand = this.negation()
    return (scope) => !isTruthy(operand(scope))
  }

  private comparison(): Expression {
    const sum = (): Expression =>
      this.arithmetic(['+', '-'], () => this.arithmetic(['*', '/', '//', '%'], () => this.unary()))
    const operands = [sum()]
    const tests: ((a: Json, b: Json) => boolean)[] = []
    for (;;) {
      const operator = Object.keys(COMPARISONS).find((words) => this.take(...words.split(' ')))
      if (operator === undefined) break
      tests.push(COMPARISONS[operator])
      operands.push(sum())
    }
    if (tests.length === 0) return operands[0]
    return (scope) => tests.every((test, i) => test(operands[i](scope), operands[i + 1](scope)))
  }

  private arithmetic(operators: readonly string[], operand: () => Expression): Expression {
    let value = operand()
    for (;;) {
      const operator = operators.find((text) => this.take(text))
      if (operator === undefined) return value
      const [left, right] = [value, operand()]
      value = (scope) => ARITHMETIC[operator](left(scope), right(scope))
    }
  }

  private unary(): Expression {
    if (this.take('-')) {
      const operand = this.unary()
      return (scope) => -numberOf(operand(scope))
    }
    const base = this.postfix()
    if (!this.take('**')) return base
    const exponent = this.unary()
    return (scope) => ARITHMETIC['**'](base(scope), exponent(scope))
  }

  private items<A>(close: string, item: () => A): A[] {
    const items: A[] = []
    while (!this.take(close)) {
      items.push(item())
      if (this.next !== close) this.expect(',')
    }
    return items
  }

  private list(close: string): (scope: Scope) => Json[] {
    const items = this.items(close, () => this.conditional())
    return (scope) => items.map((item) => item(scope))
  }

  private word(): string {
    return /^[a-z_]\w*$/i.test(this.next ?? '') ? this.tokens[this.position++].text : this.unexpected()
  }

  private postfix(): Expression {
    let value = this.atom()
    for (;;) {
      const owner = value
      if (this.take('[')) {
        const key = this.conditional()
        this.expect(']')
        value = (scope) => itemOf(owner(scope), key(scope))
      } else if (this.take('.')) value = this.member(owner, this.word())
      else return value
    }
  }

  private member(owner: Expression, name: string): Expression {
    if (!this.take('(')) return (scope) => itemOf(owner(scope), name)
    if (!METHODS.includes(name)) fail('Unsupported', `${quote(name)} is none of the methods ${METHODS.join(', ')}`)
    const args = this.list(')')
    return (scope) => callMethod(name, owner(scope), args(scope))
  }

  private atom(): Expression {
    const literal = this.tokens[this.position]?.literal
    if (literal !== undefined) {
      this.position++
      return () => literal
    }
    if (this.take('[')) return this.list(']')
    if (this.take('{')) return this.dictionary()
    if (!this.take('(')) return this.named(this.word())
    const items = this.items(')', () => this.conditional())
    const isTuple = items.length !== 1 || this.tokens[this.position - 2].text === ','
    return isTuple ? (scope) => items.map((item) => item(scope)) : items[0]
  }

  private dictionary(): Expression {
    const pairs = this.items('}', () => {
      const key = this.conditional()
      this.expect(':')
      return [key, this.conditional()]
    })
    return (scope) => Object.fromEntries(pairs.map(([key, value]) => [textOfValue(key(scope)), value(scope)]))
  }

  private named(name: string): Expression {
    if (Object.hasOwn(CONSTANTS, name)) return () => CONSTANTS[name]
    if (this.names.includes(name)) return (scope) => scope[name]
    if (!FUNCTIONS.includes(name) || !this.take('(')) {
      fail(
        'ParseError',
        `unknown name ${quote(name)}${didYouMean(name, this.names) || `; try ${this.names.join(', ')}`}`,
      )
    }
    const args = this.list(')')
    return (scope) => callFunction(name, args(scope))
  }
}

/** An expression over the given names. `m.p` reads as `m['p']`. Calling it fails where Python would raise. */
export function parseExpression(text: string, names: readonly string[]): Expression {
  if (text.length > MAX_LENGTH) fail('LimitExceeded', `it is longer than the limit of ${MAX_LENGTH} characters`)
  const [, , template] = /^\s*f('{3}|"{3}|['"])((?:(?!\1).)*)\1\s*$/s.exec(text) ?? []
  if (template === undefined) return new Parser(text, names).whole()
  // An f-string that is the whole expression, as labels of curves usually are. Its odd pieces were in braces.
  const pieces = template
    .split(/\{([^{}]*)\}/)
    .map((piece, i): Expression => (i % 2 === 0 ? () => piece : new Parser(piece, names).whole()))
  return (scope) => pieces.map((piece) => textOfValue(piece(scope))).join('')
}

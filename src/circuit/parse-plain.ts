// The quick way through the lines that make up nearly all of a large circuit: instructions as programs print them.
// Numbers go through built-in functions, since a short run is over before a loop of ours would be compiled.
import type { GateInstruction, Target } from './circuit.js'
import { GATE_BY_NAME } from './gates.js'
import { MAX_COORDINATES } from './limits.js'
import { plainTargetRule, validateArguments, validateInstruction } from './validate.js'

/** Too short to be infinite. */
const NUMBER = String.raw`-?(?:0|[1-9]\d{0,99})(?:\.\d+)?(?:e-\d+)?`
const HEAD = new RegExp(
  String.raw`^([A-Z][A-Z\d_]*)(?:\((${NUMBER}(?:, ?${NUMBER}){0,${MAX_COORDINATES - 1}})\))?(?= |$)`,
)
const DIGITS = /^[\d ]*$/
const LOOK_BACKS = /^(?: rec\[-\d{1,9}\]){1,999}$/
const BEFORE_LOOK_BACK = ' rec[-'.length
const MOST_REMEMBERED = 2 ** 16

function lookBacksIn(text: string): Target[] {
  const targets: Target[] = []
  for (let at = 0; at < text.length; ) {
    const end = text.indexOf(']', at)
    targets.push({ kind: 'record', lookback: +text.slice(at + BEFORE_LOOK_BACK, end) })
    at = end + 1
  }
  // A list that grew by `push` keeps room for more.
  return targets.slice()
}

function plainTargets(text: string): Target[] | undefined {
  if (LOOK_BACKS.test(text)) return lookBacksIn(text)
  if (!DIGITS.test(text) || text.includes('  ')) return undefined
  const numbers = text.trim()
  return numbers === '' ? [] : numbers.split(' ').map(Number)
}

function remember<A>(known: Map<string, A>, text: string, value: A): void {
  if (known.size === MOST_REMEMBERED) known.clear()
  known.set(text, value)
}

interface TargetList {
  readonly targets: readonly Target[]
  /** The rules, as bits, that it is known to keep. */
  keeps: number
}

/**
 * Reads gates with no tag or comment, on qubits alone or look-backs alone. It leaves other lines to the full parser.
 * Rounds repeat their lines, and noise repeats its gate's targets, so equal lists are one list.
 */
export class PlainLineReader {
  private readonly lines = new Map<string, GateInstruction>()
  private readonly lists = new Map<string, TargetList>()

  /** The line's instruction, validated, if it is a plain one. */
  read(indented: string, line: number): GateInstruction | undefined {
    const text = indented.trimStart()
    // Coordinates seldom come twice, and any that match are sound.
    const hasCoordinates = text.startsWith('DETECTOR(') || text.startsWith('QUBIT_COORDS(')
    const known = hasCoordinates ? undefined : this.lines.get(text)
    if (known === undefined) return this.readNew(text, line, hasCoordinates)
    return { kind: 'gate', gate: known.gate, args: known.args, targets: known.targets, tag: '', line }
  }

  private readNew(text: string, line: number, hasCoordinates: boolean): GateInstruction | undefined {
    const head = HEAD.exec(text)
    const gate = head === null ? undefined : GATE_BY_NAME.get(head[1])
    if (head === null || gate === undefined) return undefined
    const list = this.listIn(text.slice(head[0].length))
    if (list === undefined) return undefined
    const args: number[] = head[2] === undefined ? [] : JSON.parse(`[${head[2]}]`)
    const instruction: GateInstruction = { kind: 'gate', gate, args, targets: list.targets, tag: '', line }
    const rule = plainTargetRule(gate)
    if ((list.keeps & rule) === 0) validateInstruction(instruction)
    else if (!hasCoordinates) validateArguments(instruction)
    if (typeof list.targets[0] === 'number' || gate === 'DETECTOR') list.keeps |= rule
    if (!hasCoordinates) remember(this.lines, text, instruction)
    return instruction
  }

  private listIn(text: string): TargetList | undefined {
    const known = this.lists.get(text)
    if (known !== undefined) return known
    const targets = plainTargets(text)
    if (targets === undefined) return undefined
    const list = { targets, keeps: 0 }
    remember(this.lists, text, list)
    return list
  }
}

// Writes the `.dem` format. Numbers have the fewest digits that read back exactly.
import { printTag } from '../formats/tags.js'
import type { ErrorModel, ErrorModelEntry, Symptom } from './error-model.js'

const printArgs = (args: readonly number[]): string => (args.length === 0 ? '' : `(${args.join(', ')})`)

/** As in `D0 D1 L0`. */
export function printSymptom({ detectors, observables }: Symptom): string {
  let text = ''
  for (const detector of detectors) text += text === '' ? `D${detector}` : ` D${detector}`
  for (const observable of observables) text += text === '' ? `L${observable}` : ` L${observable}`
  return text
}

/** The format has no way to write a part that flips nothing, so those are left out. */
function printParts(parts: readonly Symptom[]): string {
  let text = ''
  for (const part of parts) {
    const targets = printSymptom(part)
    if (targets !== '') text += text === '' ? ` ${targets}` : ` ^ ${targets}`
  }
  return text
}

function printEntries(entries: readonly ErrorModelEntry[], indent: string, lines: string[]): void {
  for (const entry of entries) {
    const tag = printTag(entry.tag)
    switch (entry.kind) {
      case 'error':
        lines.push(`${indent}error${tag}(${entry.probability})${printParts(entry.parts)}\n`)
        break
      case 'detector':
        lines.push(`${indent}detector${tag}${printArgs(entry.coordinates)} D${entry.detector}\n`)
        break
      case 'observable':
        lines.push(`${indent}logical_observable${tag} L${entry.observable}\n`)
        break
      case 'shift':
        lines.push(`${indent}shift_detectors${tag}${printArgs(entry.coordinates)} ${entry.detectors}\n`)
        break
      case 'repeat':
        lines.push(`${indent}repeat${tag} ${entry.count} {\n`)
        printEntries(entry.body, `${indent}    `, lines)
        lines.push(`${indent}}\n`)
    }
  }
}

/** Every line ends with a newline. */
export function printErrorModel(model: ErrorModel): string {
  const lines: string[] = []
  printEntries(model.entries, '', lines)
  return lines.join('')
}

// SVG as text. Every attribute and label passes through here, and is escaped.
import { escapeMarkup } from '../escape.js'

export interface Point {
  readonly x: number
  readonly y: number
}

type Attributes = Readonly<Record<string, string | number | undefined>>

export const INK = '#1f2430'
export const FAINT = '#8b919e'
export const FONT_SIZE = 12
/** Of the monospace font, with some to spare. */
export const CHARACTER_WIDTH = 0.62 * FONT_SIZE

export const rounded = (value: number): number => Math.round(value * 100) / 100

/** `children` is markup. */
export function element(name: string, attributes: Attributes, children: readonly string[] = []): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return ''
    return ` ${key}="${typeof value === 'number' ? rounded(value) : escapeMarkup(value)}"`
  })
  return `<${name}${written.join('')}${children.length === 0 ? '/>' : `>${children.join('')}</${name}>`}\n`
}

/** Viewers show the title when the pointer rests on the group. */
export const titled = (title: string, children: readonly string[], attributes: Attributes = {}): string =>
  element('g', attributes, [`<title>${escapeMarkup(title)}</title>`, ...children])

export const line = (from: Point, to: Point, attributes: Attributes = {}): string =>
  element('line', { x1: from.x, y1: from.y, x2: to.x, y2: to.y, stroke: INK, ...attributes })

export const disc = ({ x, y }: Point, r: number, attributes: Attributes = {}): string =>
  element('circle', { cx: x, cy: y, r, ...attributes })

/** Centred on the point, unless `text-anchor` says otherwise. */
export const label = ({ x, y }: Point, text: string, attributes: Attributes = {}): string =>
  element('text', { x, y, dy: '0.35em', 'text-anchor': 'middle', ...attributes }, [escapeMarkup(text)])

export function svgDocument(width: number, height: number, children: readonly string[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    'font-family': "'DejaVu Sans Mono', Menlo, Consolas, monospace",
    'font-size': FONT_SIZE,
    fill: INK,
  }
  return element('svg', attributes, ['\n', element('rect', { width, height, fill: 'white' }), ...children])
}

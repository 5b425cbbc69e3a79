// A picture as paths and text, in points from the top left, so that SVG, PNG and PDF show the same thing.
import { escapeMarkup } from '../escape.js'

export interface Box {
  readonly left: number
  readonly top: number
  readonly width: number
  readonly height: number
}

export interface PathShape {
  readonly kind: 'path'
  /** In SVG's notation. */
  readonly path: string
  readonly stroke?: string
  readonly fill?: string
  readonly opacity?: number
  readonly thickness?: number
  readonly isDashed?: boolean
  readonly clip?: Box
}

export interface TextShape {
  readonly kind: 'text'
  readonly text: string
  /** A superscript that follows the text. */
  readonly exponent?: string
  /** Of the anchor, on the baseline. */
  readonly x: number
  readonly y: number
  readonly size: number
  readonly anchor: 'start' | 'middle' | 'end'
  /** Reads from bottom to top. */
  readonly isUpright?: boolean
}

export type Shape = PathShape | TextShape

export interface Figure {
  readonly _tag: 'Figure'
  readonly width: number
  readonly height: number
  /** @internal */
  readonly shapes: readonly Shape[]
}

export const FONT = 'DejaVu Sans'
export const INK = '#1a1a1a'
/** A superscript's size, and how far it is raised, as shares of the text's size. */
export const [EXPONENT_SIZE, EXPONENT_RISE] = [0.75, 0.4]
export const DASH = [5, 3] as const

/** A generous estimate, since no font is at hand when a figure is laid out. */
export const textWidth = (text: string, size: number): number => 0.61 * size * [...text].length

const round = (value: number): number => Math.round(value * 100) / 100

export const pathThrough = (points: readonly (readonly [number, number])[]): string =>
  points.map(([x, y], i) => `${i === 0 ? 'M' : 'L'}${round(x)} ${round(y)}`).join('')

function textElement({ text, exponent, x, y, size, anchor, isUpright }: TextShape): string {
  const place = `translate(${round(x)} ${round(y)})${isUpright ? ' rotate(-90)' : ''}`
  const raised = exponent
    ? `<tspan dy="${round(-EXPONENT_RISE * size)}" font-size="${round(EXPONENT_SIZE * size)}">${escapeMarkup(exponent)}</tspan>`
    : ''
  return `<text transform="${place}" font-size="${size}" text-anchor="${anchor}">${escapeMarkup(text)}${raised}</text>`
}

function pathElement({ path, stroke, fill = 'none', opacity, thickness = 1, isDashed, clip }: PathShape): string {
  const line =
    stroke === undefined
      ? ''
      : ` stroke="${stroke}" stroke-width="${thickness}"${isDashed ? ` stroke-dasharray="${DASH}"` : ''}`
  const element = `<path d="${path}" fill="${fill}"${line}${opacity === undefined ? '' : ` opacity="${opacity}"`}/>`
  if (clip === undefined) return element
  // An inner viewport clips without an id, so several figures can share one page.
  const [x, y, width, height] = [clip.left, clip.top, clip.width, clip.height].map(round)
  return `<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">${element}</svg>`
}

export function printSvg(figure: Figure): string {
  const { width, height, shapes } = figure
  const size = `width="${width}" height="${height}"`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" font-family="${FONT}, Verdana, sans-serif" fill="${INK}" stroke-linejoin="round">`,
    `<rect ${size} fill="#fff"/>`,
    ...shapes.map((shape) => (shape.kind === 'text' ? textElement(shape) : pathElement(shape))),
    '</svg>\n',
  ].join('\n')
}

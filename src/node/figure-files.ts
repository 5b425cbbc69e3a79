// Figures as SVG, PNG and PDF files. The last two carry their own font, so they need none on the machine.
import { createRequire } from 'node:module'
import { extname } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { fail } from '../core/errors.js'
import {
  DASH,
  EXPONENT_RISE,
  EXPONENT_SIZE,
  type Figure,
  FONT,
  INK,
  type PathShape,
  printSvg,
  type TextShape,
} from '../plot/charts/figure.js'
import { writeOutput } from './files.js'

export const FIGURE_FORMATS = ['svg', 'png', 'pdf'] as const
type FigureFormat = (typeof FIGURE_FORMATS)[number]

const DEFAULT_DPI = 300
/** A figure's units are CSS pixels. */
const UNITS_PER_INCH = 96
const MAX_PIXELS = 2 ** 27

const fontFile = (): string => createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')

async function png(figure: Figure, dpi: number): Promise<Uint8Array> {
  const zoom = dpi / UNITS_PER_INCH
  if (figure.width * figure.height * zoom ** 2 > MAX_PIXELS)
    fail('LimitExceeded', `the picture would have more than ${MAX_PIXELS} pixels; use SVG or PDF`)
  const { Resvg } = await import('@resvg/resvg-js')
  const font = { loadSystemFonts: false, fontFiles: [fontFile()], defaultFontFamily: FONT }
  return new Resvg(printSvg(figure), { font, fitTo: { mode: 'zoom', value: zoom } }).render().asPng()
}

function drawText(document: PDFKit.PDFDocument, { text, exponent, x, y, size, anchor, isUpright }: TextShape): void {
  document
    .translate(x, y)
    .rotate(isUpright ? -90 : 0)
    .fontSize(size)
    .fillColor(INK)
  const width = document.widthOfString(text)
  const offset =
    { start: 0, middle: 0.5, end: 1 }[anchor] * (width + EXPONENT_SIZE * document.widthOfString(exponent ?? ''))
  const style = { lineBreak: false, baseline: 'alphabetic' } as const
  document.text(text, -offset, 0, style)
  if (exponent) document.fontSize(EXPONENT_SIZE * size).text(exponent, width - offset, -EXPONENT_RISE * size, style)
}

function drawPath(
  document: PDFKit.PDFDocument,
  { path, stroke, fill, opacity = 1, thickness = 1, isDashed, clip }: PathShape,
): void {
  if (clip) document.rect(clip.left, clip.top, clip.width, clip.height).clip()
  if (isDashed) document.dash(DASH[0], { space: DASH[1] })
  document.opacity(opacity).lineWidth(thickness).lineJoin('round').path(path)
  if (fill === undefined) document.stroke(stroke)
  else document.fill(fill)
}

async function pdf({ width, height, shapes }: Figure): Promise<Uint8Array> {
  const { default: PdfDocument } = await import('pdfkit')
  const document = new PdfDocument({ size: [width, height], margin: 0, font: fontFile() })
  for (const shape of shapes) {
    document.save()
    if (shape.kind === 'text') drawText(document, shape)
    else drawPath(document, shape)
    document.restore()
  }
  document.end()
  return buffer(document)
}

/** By the file's ending. Standard output takes SVG. */
export function figureFormatOf(path: string | undefined): FigureFormat {
  const ending = path === undefined || path === '-' ? 'svg' : extname(path).slice(1).toLowerCase()
  return (
    FIGURE_FORMATS.find((format) => format === ending) ??
    fail('InvalidInput', 'a figure is saved as .svg, .png or .pdf', { file: path })
  )
}

export async function writeFigure(path: string | undefined, figure: Figure, dpi = DEFAULT_DPI): Promise<void> {
  const format = figureFormatOf(path)
  await writeOutput(
    path,
    format === 'svg' ? printSvg(figure) : await (format === 'png' ? png(figure, dpi) : pdf(figure)),
  )
}

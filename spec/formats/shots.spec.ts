import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { unwrap } from '../../src/core/errors.js'
import { joinColumns, sliceColumns } from '../../src/formats/shots/columns.js'
import { SHOT_FORMATS } from '../../src/formats/shots/layout.js'
import * as Shots from '../../src/formats/shots/public.js'
import { ShotReader } from '../../src/formats/shots/read.js'
import { errorOf } from '../support/results.js'
import { shotStrings } from '../support/sampling.js'

const rowsOf = (shots: string[]) => unwrap(Shots.fromBits(shots.map((shot) => [...shot].map(Number))))
const bytesOf = (text: string) => new TextEncoder().encode(text)

function readInChunks(format, layout, bytes, size) {
  const reader = new ShotReader(format, layout, 5)
  const batches = []
  for (let at = 0; at < bytes.length; at += size) batches.push(...reader.read(bytes.subarray(at, at + size)))
  return [...batches, ...reader.end()].flatMap(shotStrings)
}

const sparseShots = (width: number, count: number) =>
  fc
    .array(fc.array(fc.nat(width - 1), { maxLength: 4 }), { minLength: count, maxLength: count })
    .map((shots) => shots.map((hits) => Array.from({ length: width }, (_, bit) => Number(hits.includes(bit))).join('')))

describe('shot formats', () => {
  const layout = { measurements: 2, detectors: 7, observables: 1 }
  const shots = ['0100000011', '0000000000']

  it.each([
    ['01', bytesOf('0100000011\n0000000000\n')],
    ['b8', Uint8Array.of(2, 3, 0, 0)],
    ['r8', Uint8Array.of(1, 6, 0, 0, 10)],
    ['hits', bytesOf('1,8,9\n\n')],
    ['dets', bytesOf('shot M1 D6 L0\nshot\n')],
  ] as const)('writes and reads %s as specified', (format, bytes) => {
    expect(unwrap(Shots.encode({ format, ...layout })(rowsOf(shots)))).toEqual(bytes)
    expect(shotStrings(unwrap(Shots.parse({ format, ...layout })(bytes)))).toEqual(shots)
  })

  it('stores ptb64 bit by bit, 64 shots at a time', () => {
    const rows = rowsOf(Array.from({ length: 64 }, (_, shot) => (shot === 9 ? '01' : shot === 63 ? '10' : '00')))
    expect([...unwrap(Shots.encode({ format: 'ptb64' })(rows))]).toEqual([
      0, 0, 0, 0, 0, 0, 0, 128, 0, 2, 0, 0, 0, 0, 0, 0,
    ])
    expect(errorOf(Shots.encode({ format: 'ptb64' })(rowsOf(['1']))).message).toMatch(/multiple of 64/)
  })

  it.each(SHOT_FORMATS)('reads back %s wherever chunks are cut', (format) => {
    const cases = fc.constantFrom(1, 8, 9, 255, 256, 600).chain((width) => sparseShots(width, 64))
    fc.assert(
      fc.property(cases, fc.integer({ min: 1, max: 99 }), (written, size) => {
        const counts = { detectors: written[0].length - 1, observables: 1 }
        const bytes = unwrap(Shots.encode({ format, ...counts })(rowsOf(written)))
        expect(readInChunks(format, counts, bytes, size)).toEqual(written)
      }),
      { numRuns: 10 },
    )
  })

  it.each(SHOT_FORMATS)('refuses %s that is cut short or of another width', (format) => {
    const bytes = unwrap(Shots.encode({ format })(rowsOf(Array(64).fill('00000100000000000001'))))
    expect(errorOf(Shots.parse({ format, measurements: 20 })(bytes.subarray(0, -2)))._tag).toBe('ParseError')
    expect(errorOf(Shots.parse({ format, measurements: 19 })(bytes))._tag).toBe('ParseError')
  })

  it.each([
    ['01', ' 0100000011\t\r\n\r\n0000000000'],
    ['hits', '1, 8 ,9\r\n\r\n'],
    ['dets', '\r\nSHOT\tm1 d6  l0 \r\rshot\r\n'],
  ] as const)('reads %s as people save it', (format, text) => {
    const utf16 = (body: string) => Buffer.from(body, 'utf16le')
    for (const bytes of [bytesOf(text), bytesOf(`\uFEFF${text}`), utf16(text), utf16(`\uFEFF${text}`).swap16()]) {
      for (const size of [1, 3, 1000]) expect(readInChunks(format, layout, bytes, size)).toEqual(shots)
    }
  })

  it.each([
    ['01', '0000000000\n0000200000\n', /not "2"/],
    ['hits', '1\n1 2\n', /out of place/],
    ['hits', '1\n1,\n', /missing/],
    ['dets', 'shot\nshot L1\n', /L1 is out of range/],
    ['dets', 'shot\nD1\n', /starts with "shot"/],
  ] as const)('names the line and the cause in bad %s', (format, text, cause) => {
    expect(errorOf(Shots.parse({ format, ...layout })(text))).toMatchObject({
      line: 2,
      message: expect.stringMatching(cause),
    })
  })

  it('gives a value or a typed error for any input', () => {
    const words = fc.array(fc.constantFrom('shot', ' ', 'D', 'L', '0', '1', '99999999999', ',', '\n', '\r', '\0'))
    const inputs = fc.oneof(
      fc.uint8Array(),
      words.map((parts) => bytesOf(parts.join(''))),
    )
    fc.assert(
      fc.property(fc.constantFrom(...SHOT_FORMATS), fc.nat(9), inputs, (format, detectors, bytes) => {
        const result = Shots.parse({ format, detectors })(bytes)
        if (result._tag === 'Left') expect(result.left._tag).toBe('ParseError')
        else expect(Shots.encode({ format, detectors })(result.right)._tag).toBe('Right')
      }),
      { numRuns: 1000 },
    )
  })

  it('joins and slices columns at any bit', () => {
    const widths = fc.constantFrom(1, 7, 8, 13, 32, 33, 63, 256, 263, 2100).chain((width) => sparseShots(width, 3))
    fc.assert(
      fc.property(widths, widths, (left, right) => {
        const joined = joinColumns(rowsOf(left), rowsOf(right))
        expect(joined).toEqual(rowsOf(left.map((shot, i) => shot + right[i])))
        expect(sliceColumns(joined, 0, left[0].length)).toEqual(rowsOf(left))
        expect(sliceColumns(joined, left[0].length, right[0].length)).toEqual(rowsOf(right))
      }),
    )
  })

  it('refuses rows that are not what they claim', () => {
    const encode = Shots.encode({ format: '01' })
    expect(errorOf(encode({ count: 2, width: 3, bytes: Uint8Array.of(1) })).message).toMatch(/take 2 bytes/)
    expect(errorOf(encode({ count: 1, width: 3, bytes: Uint8Array.of(8) })).message).toMatch(
      /shot 1 sets a bit past its width/,
    )
    expect(errorOf(Shots.fromBits([[0, 1], [1]])).message).toMatch(/shot 2 has 1 bits/)
  })
})

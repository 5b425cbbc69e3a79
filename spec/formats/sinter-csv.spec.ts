import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { attempt } from '../../src/core/errors.js'
import { parseSinterCsv, printSinterCsv, recoverSinterCsv, SINTER_HEADER } from '../../src/formats/sinter-csv.js'
import { mergeStats, type Stats, sortStats } from '../../src/formats/stats.js'
import { errorOf } from '../support/results.js'

const fixture = (name: string) => readFileSync(new URL(`../../fixtures/campaigns/${name}`, import.meta.url), 'utf8')

const piece = (from: number, shots: number, starts: number, stream = 'seed=1'): Stats => ({
  ...{ strongId: 'abc', decoder: 'matching', metadata: { d: 3 }, shots, errors: 1, discards: 0, seconds: 0.5 },
  counts: { detection_events: 7 },
  spans: [{ stream, from, shots, starts }],
})

describe("sinter's files", () => {
  it('combine to the very text that sinter gives', () => {
    const merged = sortStats(mergeStats(parseSinterCsv(fixture('sinter.csv'))), 'metadata')
    expect(printSinterCsv(merged)).toBe(fixture('sinter-combined.csv'))
  })

  it('keep metadata that a double cannot hold', () => {
    const text = `${SINTER_HEADER}10,1,0,1,a,b,"{""id"":18446744073709551615,""x"":NaN,""y"":""NaN""}",\n`
    expect(parseSinterCsv(text)[0].metadata).toMatchObject({ x: null, y: 'NaN' })
    expect(printSinterCsv(parseSinterCsv(text))).toContain('18446744073709551615,""x"":NaN')
  })

  it.each([
    ['5,6,0,1,a,b,null,', /more than 5 shots/],
    ['5,1,0,1,a,b,{d:3},', /json_metadata must be JSON/],
    ['5,1,0,1,a,,null,', /strong_id/],
    ['5,1,0,1,a,b,null,[1]', /custom_counts/],
    ['5,1,0,1,a,b,null,"{""qecpipe2:x"":1}"', /version 2/],
  ])('refuse the row %s', (row, message) => {
    const error = errorOf(attempt(() => parseSinterCsv(`${SINTER_HEADER}${row}\n`)))
    expect(error).toMatchObject({ line: 2, message: expect.stringMatching(message) })
  })

  it('give a value or a typed error after any edit', () => {
    const text = fixture('sinter.csv')
    const edit = (at: number, cut: number, added: string) => text.slice(0, at) + added + text.slice(at + cut)
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(30), fc.string(), (...change) => {
        return '_tag' in attempt(() => mergeStats(recoverSinterCsv(edit(...change)).rows))
      }),
    )
  })
})

describe('our rows', () => {
  it('keep counts past 2^32, and join into one span', () => {
    const rows = [piece(0, 2 ** 32, 1), piece(0, 5, 0), piece(2 ** 32 + 5, 2 ** 33, 1)]
    const [total] = mergeStats(parseSinterCsv(printSinterCsv(rows)))
    expect(total).toMatchObject({ shots: 12_884_901_893, errors: 3, counts: { detection_events: 21 } })
    expect(total.spans).toEqual([{ stream: 'seed=1', from: 0, shots: 12_884_901_893, starts: 1 }])
  })

  it('are refused when they hold the same shots, and only then', () => {
    for (const other of [piece(0, 100, 1), piece(99, 10, 1)]) {
      expect(errorOf(attempt(() => mergeStats([piece(0, 100, 1), other]))).message).toMatch(/same shots twice/)
    }
    expect(mergeStats([piece(0, 100, 1), piece(0, 100, 1, 'seed=2')])[0].shots).toBe(200)
  })

  it('are refused when one id names two tasks', () => {
    const clash = [piece(0, 1, 1), { ...piece(1, 1, 1), metadata: { d: 5 } }]
    expect(errorOf(attempt(() => mergeStats(clash))).message).toMatch(/two different tasks/)
  })

  it('cut anywhere, never give a wrong count', () => {
    const text = printSinterCsv([piece(0, 1234, 1), piece(0, 5678, 0)])
    for (let length = 0; length <= text.length; length++) {
      const shots = recoverSinterCsv(text.slice(0, length)).rows.map((row) => row.shots)
      expect(shots).toEqual([1234, 5678].slice(0, shots.length))
      expect(shots.length).toBeGreaterThanOrEqual(text.slice(0, length).split('\n').length - 2)
    }
  })
})

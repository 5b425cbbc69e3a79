// A command and the public functions behind it give the same answer.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command } from 'commander'
import { expect, it } from 'vitest'
import { Analysis, Circuit, Code, Decoder, ErrorModel, Plot, Program, Sample, Shots, unwrap } from '../../src/index.js'
import { Collect, Experiment, Files } from '../../src/node.js'
import { scratchFolder } from '../support/cli.js'

const CIRCUIT =
  'X_ERROR(0.2) 0 1 2\nM 0 1 2\nDETECTOR rec[-3] rec[-2]\nDETECTOR rec[-2] rec[-1]\nOBSERVABLE_INCLUDE(0) rec[-1]'
const program = unwrap(Program.compile()(unwrap(Circuit.parse(CIRCUIT))))
const model = unwrap(ErrorModel.extract()(program))
/** Three batches. */
const request = { shots: 40_000, seed: 5 }
const SAMPLING = '--shots 40000 --seed 5 --out_format b8'

/** Runs commands in this process, in a folder where `@name` is a file. Each gives what it wrote to `--out`. */
function workplace() {
  const folder = scratchFolder()
  const path = (name: string) => join(folder, name)
  writeFileSync(path('circuit'), CIRCUIT)
  writeFileSync(path('model'), ErrorModel.print(model))
  async function run(line: string, out = 'out') {
    const [name, ...words] = `${line} --out @${out}`
      .split(' ')
      .map((word) => (word[0] === '@' ? path(word.slice(1)) : word))
    const command = new Command().exitOverride()
    const { define } = await import(`../../src/cli/commands/${name}.ts`)
    define(command)
    await command.parseAsync(words, { from: 'user' })
    return readFileSync(path(out))
  }
  return { path, run }
}

it('sample, detect and sample_dem draw the shots of the library, gathered or streamed', async () => {
  const { path, run } = workplace()
  const { measurements } = unwrap(Sample.measurements(request)(program))
  expect((await run(`sample --in @circuit ${SAMPLING}`)).equals(measurements.bytes)).toBe(true)

  const detected = await run(`detect --in @circuit ${SAMPLING}`)
  const stream = unwrap(Sample.detectorStream(request)(program))
  expect([...stream]).toHaveLength(3)
  expect(detected.equals(Buffer.concat([...stream].map(({ detectors }) => detectors.bytes)))).toBe(true)
  expect(detected.equals(unwrap(await Sample.gather()(stream)()).detectors.bytes)).toBe(true)
  expect(detected.equals(unwrap(Sample.detectors(request)(program)).detectors.bytes)).toBe(true)

  const { detectors } = unwrap(Sample.errorModel(request)(model))
  expect((await run(`sample-dem --in @model ${SAMPLING}`)).equals(detectors.bytes)).toBe(true)
  await run(`sample-dem --in @model ${SAMPLING} --err_out @errors --err_out_format b8`)
  expect(readFileSync(path('errors')).equals(unwrap(Sample.errors(request)(model)).errors.bytes)).toBe(true)
})

it('count_mistakes counts as the library does, near the rate of a majority vote', async () => {
  const { path, run } = workplace()
  await run(`detect --in @circuit ${SAMPLING} --obs_out @flips`, 'events')
  const printed = JSON.parse(
    `${await run('count-mistakes --dem @model --in @events --in_format b8 --obs_in @flips --json')}`,
  )

  const { detectors, observables } = unwrap(Sample.detectors(request)(program))
  const decoder = unwrap(Decoder.forErrorModel()(model))
  const decoded = unwrap(await Decoder.decodeShotsAsync(decoder)(detectors)())
  const { shots, mistakes } = unwrap(Decoder.countMistakes(observables)(decoded))
  expect(printed).toMatchObject({ shots, mistakes })
  // 3p² − 2p³, within 4σ.
  expect(Math.abs(mistakes / shots - 0.104)).toBeLessThan(0.006)

  const pieces = []
  for await (const rows of Files.readShots(path('events'), { format: 'b8', detectors: 2 })) {
    pieces.push(unwrap(Decoder.decodeShots(decoder)(rows)).observables.bytes)
  }
  expect((await run('predict --dem @model --in @events --out_format b8')).equals(Buffer.concat(pieces))).toBe(true)
})

it('exact runs the description that memory samples, with a decoder from a module too', async () => {
  const { path, run } = workplace()
  const printed = async (line: string) => JSON.parse(`${await run(`${line} --json`)}`)
  const described = { version: 1, kind: 'circuits', circuits: [{ text: CIRCUIT }] } as const
  const exactOf = async (more: object) => unwrap(await Experiment.runExact()({ ...described, ...more })())[0]
  const voted = await exactOf({ decoder: 'matching' })
  expect(voted.logicalErrorRate).toBeCloseTo(0.104, 12)
  expect((await printed('exact --in @circuit --decoder matching')).logical_error_rate).toBe(voted.logicalErrorRate)
  // p³ / (p³ + (1 − p)³).
  const sifted = await printed('exact --in @circuit --decoder matching --postselect_all --engine error-model')
  expect(sifted).toMatchObject({ engine: 'error-model', logical_error_rate: expect.closeTo(0.008 / 0.52, 12) })
  writeFileSync(path('idle.mjs'), "export default { name: 'idle', prepare: () => () => [] }")
  expect((await exactOf({ decoder: path('idle.mjs') })).decoder).toBe('idle')
})

it('exact post-selects as memory does, and needs no decoder if every detector is post-selected', async () => {
  const { run } = workplace()
  const exact = async (flags: string) => JSON.parse(`${await run(`exact --in @circuit --json ${flags}`)}`)
  const near = (rate: number, discards: number) => ({
    logical_error_rate: expect.closeTo(rate, 12),
    discard_rate: expect.closeTo(discards, 12),
  })
  expect(await exact('--postselect all')).toMatchObject(near(0.008 / 0.52, 0.48))
  expect(await exact('--postselect_all')).toMatchObject(near(0.008 / 0.52, 0.48))
  // The first two bits agree, and the vote fails if both flipped: p² / (p² + (1 − p)²).
  expect(await exact('--postselect 0 --decoder matching')).toMatchObject(near(0.04 / 0.68, 0.32))
  await expect(exact('--postselect 0')).rejects.toThrow('needs --decoder')
})

it('post-selection leaves shots out of the count, and the given shots as they were', () => {
  const flagged = unwrap(ErrorModel.parse('error(0.1) D0 L0\nerror(0.1) D1\ndetector(0, 0, 0, 1) D1'))
  const decoder = unwrap(Decoder.forErrorModel({ postselectFourthCoordinate: true })(flagged))
  const shots = unwrap(Shots.parse({ format: '01', detectors: 2 })('10\n11\n00\n'))
  const decoded = unwrap(Decoder.decodeShots(decoder)(shots))
  expect([...decoded.discards.bytes, ...decoded.observables.bytes, ...shots.bytes]).toEqual([0, 1, 0, 1, 0, 1, 3, 0])
  const actual = unwrap(Shots.fromBits([[1], [1], [1]]))
  expect(unwrap(Decoder.countMistakes(actual)(decoded))).toMatchObject({ shots: 2, mistakes: 1 })
})

it('the library gives the report of code, and reads back the checks that it writes', async () => {
  const { path } = workplace()
  const code = unwrap(await Files.readCode('surface:d=5')())
  for (const part of ['hx', 'hz'] as const) writeFileSync(path(part), unwrap(Code.encodeChecks({ part })(code)))
  const read = unwrap(await Files.readCode({ hx: path('hx'), hz: path('hz') })())
  expect(unwrap(Code.summary(read))).toMatchObject({ n: 25, k: 1, isCss: true, checks: 24, maxCheckWeight: 4 })
  expect(unwrap(await Code.findDistance()(read)())).toMatchObject({ isExact: true, distance: 5 })
})

it('plot and combine give what the library does', async () => {
  const { path, run } = workplace()
  const rows = [3, 5].flatMap((d) =>
    [0.01, 0.02].map((p) => ({
      ...{
        strongId: `${d}-${p}`,
        decoder: 'matching',
        metadata: { d, p },
        shots: 1000,
        errors: Math.round((3000 * p) / d),
      },
      ...{ discards: 0, seconds: 1, counts: {}, spans: [] },
    })),
  )
  writeFileSync(path('rows.csv'), Collect.printCsv(rows))
  const totals = unwrap(await Files.combineResults([path('rows.csv')])())
  expect(`${await run('combine @rows.csv')}`).toBe(Collect.printCsv(totals))
  const results = unwrap(Analysis.parseResults(Collect.printCsv(rows)))
  const { figure } = unwrap(Plot.results({ x: 'm.d', group: 'm.p' })(results))
  expect(`${await run('plot --in @rows.csv --x_func m.d --group_func m.p', 'out.svg')}`).toBe(Plot.svg(figure))
})

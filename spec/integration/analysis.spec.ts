import { describe, expect, it } from 'vitest'
import { hasPublicData, publicData, runPeer } from '../../scripts/peers/run.js'
import { Analysis, unwrap } from '../../src/index.js'
import { Files } from '../../src/node.js'
import { runCli } from '../support/cli.js'

interface PeerAnalysis {
  points: { d: number; p: number; total: number[]; word: number[]; qubits: number[][] }[]
  threshold: number
  se: number
}

describe.runIf(hasPublicData)("PanQEC's toric results", () => {
  const path = () => publicData('panqec/toric2d-results.json.gz')

  it('give the rates, errors and threshold that PanQEC gives', async () => {
    const theirs = runPeer<PeerAnalysis>('analysis.py', { job: 'analyse', path: path() })
    const { results } = unwrap(await Files.readResults([path()])())
    const [{ points, threshold }] = unwrap(Analysis.analyse()(results)).series
    expect(points.length).toBe(theirs.points.length)
    const close = (values: number[]) => values.map((value) => expect.closeTo(value, 9))
    for (const { d, p, total, word, qubits } of theirs.points) {
      const ours = unwrap(
        Analysis.rates()(points.find((point) => point.d === d && Math.abs(point.p - p) < 1e-9) as Analysis.Point),
      )
      expect([ours.total.rate, ours.total.se, ours.word?.rate, ours.word?.se]).toEqual(close([...total, ...word]))
      expect(ours.qubits?.flatMap(({ any, X, Y, Z }) => [any, X, Y, Z].map(({ rate }) => rate))).toEqual(
        close(qubits.flat()),
      )
    }
    const { value, se } = threshold.estimate as Analysis.Estimate
    expect(Math.abs(value - theirs.threshold)).toBeLessThan(Math.hypot(se, theirs.se))
  })

  it('give 0.1444 and ν = 0.531 in an unweighted fit of all points, and take the example overrides', () => {
    const flags = ['--unweighted', '--truncation', 'none', '--overrides', publicData('panqec/overrides.json'), '--json']
    const [row] = JSON.parse(runCli(['threshold', '--in', path(), ...flags]).stdout)
    expect(row).toMatchObject({
      status: 'success',
      p_th: expect.closeTo(0.1444, 4),
      inverse_nu: expect.closeTo(0.531, 3),
    })
  })
})

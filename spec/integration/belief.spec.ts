import { describe, expect, it } from 'vitest'
import { duel, PAIRINGS, peerCorrections, publicProblem } from '../../scripts/bench/belief-peers.js'
import { sampleProblem } from '../../scripts/bench/decoding.js'
import { hasPublicData } from '../../scripts/peers/run.js'
import { eventsOf } from '../../src/core/shots.js'
import { built, plainProblem } from '../support/problems.js'

describe('on a problem without ties', () => {
  const problem = plainProblem(7, 30, 90)
  const shots = sampleProblem(problem, 200, 1)

  it.each([
    [
      'bp:schedule=serial,ms_scaling_factor=0',
      'BpDecoder',
      { bp_method: 'ms', ms_scaling_factor: 0, schedule: 'serial' },
    ],
    ['bp:schedule=parallel,bp_method=ps', 'BpDecoder', { bp_method: 'ps', schedule: 'parallel' }],
    [
      'bposd:schedule=parallel,osd_order=0',
      'BpOsdDecoder',
      { bp_method: 'ms', ms_scaling_factor: 0.625, osd_method: 'OSD_0' },
    ],
  ])('%s gives the very corrections of ldpc', (spec, decoder, settings) => {
    const { corrections } = peerCorrections(
      { spec, peer: 'ldpc', decoder, settings: { ...settings, max_iter: 5 } },
      problem,
      shots,
    )
    const ours = built(`${spec},max_iter=5`, problem)
    expect(corrections.map((_, shot) => [...ours.correct(eventsOf(shots.events, shot)).faults])).toEqual(corrections)
  })
})

// The peers take up to two seconds a shot, so the larger circuits catch only gross faults here.
describe.runIf(hasPublicData)('on the same shots', () => {
  it.each([
    ['BP-OSD', 'colour', 600],
    ['BP-LSD', 'colour', 600],
    ['Belief-find', 'colour', 400],
    ['Relay-BP', 'colour', 1000],
    ['BP-OSD', 'bb72', 24],
    ['BP-LSD', 'bb72', 24],
    ['Relay-BP', 'bb72', 60],
    ['Relay-BP', 'bb144', 12],
  ] as const)('%s fails no more often than its peer on %s', (decoder, circuit, count) => {
    const problem = publicProblem(circuit)
    const outcome = duel(PAIRINGS[decoder], problem, sampleProblem(problem, count, 1))
    expect(outcome.failsNoMore, JSON.stringify(outcome)).toBe(true)
  })
})

import { ClassicalCode, Code, unwrap } from '../../../src/index.js'
import { runPeer } from '../../peers/run.js'
import { type Comparison, median, type Row, timed } from '../row.js'

const PEER_SECONDS = 20

/** Both sides have their logical operators before the clock starts. */
function exactDistance(l: number, m: number, a: string, b: string): Comparison {
  const runs = [0, 1, 2, 3, 4].map(() => {
    const code = unwrap(Code.bivariateBicycle({ l, m, a, b }))
    unwrap(Code.logicals(code))
    return timed(() => unwrap(Code.distance()(code)))
  })
  const request = { job: 'exact_distance', recipe: ['quasi_cyclic', [[l, m], a, b], {}], time_limit: PEER_SECONDS }
  const { distance, seconds } = runPeer<{ distance?: number; seconds: number }>('codes.py', request)
  const { upper, isExact } = runs[0].result
  return {
    peer: distance === undefined ? 'qLDPC, stopped unfinished' : 'qLDPC',
    unit: 'code',
    ours: median(runs.map((run) => run.seconds)),
    theirs: seconds,
    target: 5,
    agreement:
      distance === undefined
        ? undefined
        : { agrees: isExact && upper === distance, detail: `${upper} and ${distance}` },
  }
}

export const rows: readonly Row[] = [
  { name: 'Exact distance of [[72,12,6]]', run: () => exactDistance(6, 6, 'x^3+y+y^2', 'y^3+x+x^2') },
  { name: 'Exact distance of [[90,8,10]]', run: () => exactDistance(15, 3, 'x^9+y+y^2', '1+x^2+x^7') },
  {
    name: 'Logical operators of a 10,000-qubit product code',
    run() {
      const code = unwrap(
        Code.hypergraphProduct({
          a: unwrap(ClassicalCode.random({ length: 80, checks: 60, columnWeight: 3, seed: 1 })),
        }),
      )
      return { value: timed(() => unwrap(Code.logicals(code))).seconds, unit: 's', atMost: 10 }
    },
  },
]

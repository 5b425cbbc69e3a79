import { printCircuit } from '../../../src/circuit/print.js'
import { lowerToClifford } from '../../../src/compile/clifford.js'
import { compile } from '../../../src/compile/compile.js'
import { extractErrorModel } from '../../../src/error-model/extract.js'
import { parseErrorModel } from '../../../src/error-model/parse.js'
import { runPeer } from '../../peers/run.js'
import { medianSeconds, type Row, timed } from '../row.js'
import { largestDifference, mergedMechanisms } from '../same-model.js'
import { surfaceMemoryCircuit } from '../surface-memory.js'

const extraction = (foldLoops: boolean): Row => ({
  name: `Error model with decomposition, d=25, loops ${foldLoops ? 'folded' : 'unrolled'}`,
  run() {
    const circuit = surfaceMemoryCircuit(25, 0.001)
    const extract = () => extractErrorModel(lowerToClifford(compile(circuit)), { decomposeErrors: true, foldLoops })
    const first = timed(extract)
    const ours = medianSeconds(extract)
    const request = { job: 'time_extraction', circuit: printCircuit(circuit), fold: foldLoops }
    const stim = runPeer<{ seconds: number; model: string }>('error_model.py', request)
    const mechanisms = mergedMechanisms(first.result)
    const difference = largestDifference(mechanisms, mergedMechanisms(parseErrorModel(stim.model)))
    return {
      peer: 'Stim',
      unit: 'model',
      ours,
      theirs: stim.seconds,
      // The first call also pays for compiling the code.
      ourSetUp: Math.max(0, first.seconds - ours),
      target: 1,
      agreement: {
        agrees: difference <= 1e-9,
        detail: `${mechanisms.size} decomposed mechanisms, within ${difference.toExponential(0)}`,
      },
    }
  },
})

export const rows: readonly Row[] = [extraction(true), extraction(false)]

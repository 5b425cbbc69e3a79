// What each sampling thread runs. It keeps one task set up, since a large one can take hundreds of megabytes.
import { type Job, runBlocks } from '../../collect/blocks.js'
import type { JobResult } from '../../collect/executor.js'
import { type KindName, loadKind } from '../../collect/task.js'
import { type QecError, QecException } from '../../core/errors.js'
import type { Trials } from '../../experiments/trials.js'
import { resolveDecoder } from '../decoder-module.js'

/** All that setting a task up takes. */
export interface SetUp {
  readonly kind: KindName
  readonly experiment: unknown
  /** A decoder's name and parameters, or a module. */
  readonly decoder: string
}

export interface Request {
  /** Absent when the task is that of the request before. */
  readonly setUp?: SetUp
  readonly job: Job
}

export type Reply = { readonly result: JobResult } | { readonly error: QecError }

let current: Trials | undefined

async function trialsFor({ kind: name, experiment, decoder }: SetUp): Promise<Trials> {
  const [kind, resolved] = await Promise.all([loadKind(name), resolveDecoder(decoder)])
  return kind.trials(experiment, resolved)
}

export default async function serve({ setUp, job }: Request): Promise<Reply> {
  try {
    const start = performance.now()
    if (setUp !== undefined) {
      // The last task's memory may be collected while the next is set up.
      current = undefined
      current = await trialsFor(setUp)
    }
    const trials = current as Trials
    const ready = performance.now()
    const blocks = [...runBlocks(trials, job)]
    const [setUpSeconds, seconds] = [(ready - start) / 1000, (performance.now() - ready) / 1000]
    return { result: { blocks, seconds, setUpSeconds, engine: trials.engine, errorModel: trials.errorModel } }
  } catch (thrown) {
    if (thrown instanceof QecException) return { error: thrown.error }
    throw thrown
  }
}

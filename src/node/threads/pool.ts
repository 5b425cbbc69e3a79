// Threads that each keep a task set up. A lane is a pool of one, so that the caller chooses which thread gets a job.
import { availableParallelism } from 'node:os'
import { Piscina } from 'piscina'
import type { Job } from '../../collect/blocks.js'
import type { Executor, JobResult } from '../../collect/executor.js'
import { fail, QecException } from '../../core/errors.js'
import type { Reply, Request, SetUp } from './thread.js'

export const MAX_THREADS = 1024

/** A task as threads take it. Two with the same `id` are set up alike. */
export interface ThreadWork extends SetUp {
  readonly id: string
}

interface Lane {
  readonly pool: Piscina<Request, Reply>
  setUpFor?: string
}

export class ThreadPool implements Executor<ThreadWork> {
  readonly lanesKeepSetUp = true
  readonly jobSeconds = 0.1
  private readonly size: number
  private readonly started = new Map<number, Lane>()

  constructor(size: number = availableParallelism()) {
    if (size > MAX_THREADS) fail('LimitExceeded', `${size} threads are more than the limit of ${MAX_THREADS}`)
    this.size = size
  }

  lanes(): number {
    return this.size
  }

  /** The id of the task that a lane has set up. */
  setUpFor(lane: number): string | undefined {
    return this.started.get(lane)?.setUpFor
  }

  /** Starts a lane's thread, if it has not started. */
  lane(index: number): Lane {
    const known = this.started.get(index)
    if (known !== undefined) return known
    const filename = new URL('./thread.js', import.meta.url).href
    const lane: Lane = { pool: new Piscina({ filename, minThreads: 1, maxThreads: 1, atomics: 'disabled' }) }
    // A thread that dies between jobs is replaced by one that has nothing set up.
    lane.pool.on('error', () => {})
    lane.pool.on('workerDestroy', () => {
      lane.setUpFor = undefined
    })
    this.started.set(index, lane)
    return lane
  }

  async run({ id, kind, experiment, decoder }: ThreadWork, job: Job, index: number): Promise<JobResult> {
    const lane = this.lane(index)
    const setUp = lane.setUpFor === id ? undefined : { kind, experiment, decoder }
    lane.setUpFor = undefined
    const reply = await lane.pool
      .run({ setUp, job })
      .catch((thrown) =>
        fail('IoError', `a sampling thread died: ${thrown instanceof Error ? thrown.message : thrown}`),
      )
    if ('error' in reply) throw new QecException(reply.error)
    lane.setUpFor = id
    return reply.result
  }

  /** Stops every thread, in the middle of a job if need be. */
  async close(): Promise<void> {
    await Promise.all([...this.started.values()].map(({ pool }) => pool.destroy()))
  }
}

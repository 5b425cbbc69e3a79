// A worker's end of the queue: it takes jobs, runs them on its threads, and answers with counts.
import { once } from 'node:events'
import type { Redis } from 'ioredis'
import { checked } from '../../core/codecs.js'
import { fail, QecException } from '../../core/errors.js'
import { sha256 } from '../../core/sha256.js'
import { quote } from '../../core/suggest.js'
import { decoderSpec, parseDecoder } from '../../decoders/registry.js'
import { type NamedDecoder, nameDecoder } from '../named-decoder.js'
import { release } from '../release.js'
import { threadCount } from '../threads/executor.js'
import type { ThreadWork } from '../threads/job-runner.js'
import { ThreadPool } from '../threads/pool.js'
import { briefly, connect } from './connection.js'
import { JobMessage, QUEUE_NAME, type ReplyMessage, TaskMessage, taskKey } from './messages.js'

export interface WorkerOptions {
  readonly queue: string
  /** By default, one for each core. */
  readonly threads?: number
  /** Users' decoders that jobs may name, each given as to the coordinator. */
  readonly decoderModules?: readonly string[]
  /** The worker serves until this is aborted. */
  readonly signal?: AbortSignal
  /** Called once it is taking jobs, with the server's host and port. */
  readonly onStart?: (server: string) => void
  readonly onWarning?: (message: string) => void
}

/** A killed worker's job is handed on once its lock has lapsed and a check has seen that. */
const LOCK_MILLISECONDS = 5000
const STALL_CHECK_MILLISECONDS = 2000
/** A job that outlives this many workers is taken to be what kills them. */
const MAX_STALLS = 10
const TASKS_KEPT = 16

class Server {
  readonly pool = new ThreadPool()
  private readonly redis: Redis
  private readonly modules: readonly NamedDecoder[]
  /** Another release may sample differently, so both ends must run the same one. */
  private readonly version = release()
  private readonly tasks = new Map<string, ThreadWork>()
  /** The longest idle first. */
  private readonly idle: number[]
  leaving = false

  constructor(threads: number, redis: Redis, modules: readonly NamedDecoder[]) {
    this.redis = redis
    this.modules = modules
    this.idle = Array.from({ length: threads }, (_, lane) => lane)
  }

  /** One of our decoders, or a module named on this machine: text from the queue is never taken for a path. */
  private decoderText(decoder: TaskMessage['decoder']): string {
    if (typeof decoder === 'string') return decoderSpec(parseDecoder(decoder))
    const module = this.modules.find(({ revision }) => revision === decoder.revision)
    const advice = "start each worker with --decoder_module, naming a copy of the coordinator's file and its parameters"
    return module?.text ?? fail('Unsupported', `the decoder ${quote(decoder.name)} is not loaded; ${advice}`)
  }

  private async taskFor(digest: string): Promise<ThreadWork | undefined> {
    const known = this.tasks.get(digest)
    if (known !== undefined) return known
    const text = await this.redis.get(taskKey(digest))
    if (text === null || sha256(text) !== digest) return undefined
    const { kind, experiment, decoder } = checked(TaskMessage, JSON.parse(text), 'task')
    const work = { id: digest, kind, experiment, decoder: this.decoderText(decoder) }
    if (this.tasks.size >= TASKS_KEPT) this.tasks.delete(this.tasks.keys().next().value as string)
    this.tasks.set(digest, work)
    return work
  }

  private async serve(data: unknown): Promise<ReplyMessage> {
    const version = (data as Partial<JobMessage> | null)?.version
    if (typeof version === 'string' && version !== this.version) {
      fail('Unsupported', `it runs qecpipe ${this.version}, but the coordinator runs ${quote(version)}`)
    }
    const { task, job } = checked(JobMessage, data, 'job')
    const work = await this.taskFor(task)
    if (work === undefined || this.leaving) return { again: true }
    const ready = this.idle.findIndex((lane) => this.pool.setUpFor(lane) === work.id)
    const [lane] = this.idle.splice(Math.max(ready, 0), 1)
    try {
      return { result: await this.pool.run(work, job, lane) }
    } finally {
      this.idle.push(lane)
    }
  }

  async answer(data: unknown, warn: (message: string) => void): Promise<ReplyMessage> {
    try {
      return await this.serve(data)
    } catch (thrown) {
      if (this.leaving) return { again: true }
      if (!(thrown instanceof QecException)) throw thrown
      const { _tag, message, line } = thrown.error
      warn(`a job failed: ${message}`)
      return { error: { _tag, message, line } }
    }
  }
}

export async function serveQueue(options: WorkerOptions): Promise<void> {
  const { signal = new AbortController().signal, decoderModules = [], onWarning: warn = () => {} } = options
  const modules = await Promise.all(decoderModules.map(nameDecoder))
  const threads = threadCount(options.threads)
  const { bullmq, redis, server: address } = await connect(options.queue, warn)
  const server = new Server(threads, redis, modules)
  const worker = new bullmq.Worker(QUEUE_NAME, ({ data }) => server.answer(data, warn), {
    connection: redis,
    concurrency: threads,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: STALL_CHECK_MILLISECONDS,
    maxStalledCount: MAX_STALLS,
    runRetryDelay: 1000,
  })
  // The connection reports outages, and the coordinator sends again whatever they lose.
  worker.on('error', () => {})
  options.onStart?.(address)
  if (!signal.aborted) await once(signal, 'abort')
  server.leaving = true
  const closing = worker.close()
  await server.pool.close()
  await briefly(closing)
  redis.disconnect()
}

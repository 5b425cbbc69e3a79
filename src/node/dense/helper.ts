// The entry point of a thread that helps with large dense states.
import { workerData } from 'node:worker_threads'
import { type Crew, ISSUED, joinCrew } from './crew.js'

const { crew, member }: { crew: Crew; member: number } = workerData
const work = joinCrew(crew, member)
for (;;) Atomics.wait(crew.counters, ISSUED, work())

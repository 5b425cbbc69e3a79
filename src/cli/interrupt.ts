/** Runs work that Ctrl-C or a scheduler's SIGTERM asks to stop. A second such signal kills it. */
export async function interruptibly<A>(work: (signal: AbortSignal) => Promise<A>): Promise<A> {
  const names = ['SIGINT', 'SIGTERM'] as const
  const controller = new AbortController()
  const stop = (): void => controller.abort()
  for (const name of names) process.once(name, stop)
  try {
    return await work(controller.signal)
  } finally {
    for (const name of names) process.off(name, stop)
  }
}

// Passes over a program's steps.
import type { Block, Loop, Operation, Program } from './program.js'

export const isLoop = <Op extends Operation>(step: Op | Loop<Op>): step is Loop<Op> => step.kind === 'loop'

/** How many results an operation adds to the record. */
export function resultCount(operation: Operation): number {
  if (operation.kind === 'measure' || operation.kind === 'heralded-noise') return operation.targets.length
  return operation.kind === 'measure-products' ? operation.products.length : 0
}

function lengthOf(operation: Operation): number {
  if ('targets' in operation) return operation.targets.length
  if ('products' in operation)
    return operation.products.reduce((sum, { qubits }) => sum + Math.max(1, qubits.length), 0)
  return (
    ('lookbacks' in operation ? operation.lookbacks.length : 0) +
    ('product' in operation ? operation.product.qubits.length : 0)
  )
}

export function blockOf<Op extends Operation>(steps: readonly (Op | Loop<Op>)[]): Block<Op> {
  let measurementCount = 0
  let detectorCount = 0
  let unrolledLength = 0
  for (const step of steps) {
    if (isLoop(step)) {
      measurementCount += step.count * step.body.measurementCount
      detectorCount += step.count * step.body.detectorCount
      unrolledLength += step.count * Math.max(1, step.body.unrolledLength)
    } else {
      measurementCount += resultCount(step)
      detectorCount += Number(step.kind === 'detector')
      unrolledLength += Math.max(1, lengthOf(step))
    }
  }
  return { steps, measurementCount, detectorCount, unrolledLength }
}

/** Visits operations in the order that they run, with loops unrolled. */
export function forEachOperation<Op extends Operation>(block: Block<Op>, visit: (operation: Op) => void): void {
  for (const step of block.steps) {
    if (!isLoop(step)) visit(step)
    else for (let pass = 0; pass < step.count; pass++) forEachOperation(step.body, visit)
  }
}

/** The first operation that passes a test. Loop bodies are read once. */
export function findOperation<Op extends Operation>(
  block: Block<Op>,
  test: (operation: Op) => boolean,
): Op | undefined {
  for (const step of block.steps) {
    const found = isLoop(step) ? findOperation(step.body, test) : test(step) ? step : undefined
    if (found !== undefined) return found
  }
  return undefined
}

/** Replaces each operation by any number of others, keeping loops folded. */
export function mapOperations<From extends Operation, To extends Operation>(
  program: Program<From>,
  replace: (operation: From) => To | readonly To[],
): Program<To> {
  const mapBlock = (block: Block<From>): Block<To> =>
    blockOf(
      block.steps.flatMap<To | Loop<To>>((step) =>
        isLoop(step) ? { ...step, body: mapBlock(step.body) } : replace(step),
      ),
    )
  return { ...program, ...mapBlock(program) }
}

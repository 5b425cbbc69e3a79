import type { QecError, Result } from '../../src/core/errors.js'

/** The error of a result that must have failed. */
export function errorOf(result: Result<unknown>): QecError {
  if (result._tag === 'Right') throw new Error('expected an error, but the call succeeded')
  return result.left
}

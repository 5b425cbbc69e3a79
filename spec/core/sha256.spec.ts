import { createHash } from 'node:crypto'
import { expect, it } from 'vitest'
import { sha256 } from '../../src/core/sha256.js'

it("agrees with Node's digest at every length around a block", () => {
  for (const text of [...Array.from({ length: 130 }, (_, length) => 'q'.repeat(length)), '⟨ψ|'.repeat(5000)]) {
    expect(sha256(text)).toBe(createHash('sha256').update(text).digest('hex'))
  }
})

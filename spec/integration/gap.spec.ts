import { afterEach, describe, expect, it, vi } from 'vitest'
import { ClassicalCode, Group, unwrap } from '../../src/index.js'
import { Gap } from '../../src/node.js'
import { errorOf } from '../support/results.js'

afterEach(() => vi.unstubAllEnvs())

describe('the bridge to GAP', () => {
  it.each<[Gap.GuavaOptions, number[]]>([
    [{ name: 'ExtendedTernaryGolayCode' }, [3, 12, 6, 6]],
    [{ name: 'HammingCode', arguments: [2], fieldOrder: 4 }, [4, 5, 3, 3]],
    [{ name: 'ReedSolomonCode', arguments: [8, 5] }, [9, 8, 4, 5]],
  ])('gives %j with its known parameters', async (request, expected) => {
    const code = unwrap(await Gap.code(request)())
    const [k, { upper }] = [unwrap(ClassicalCode.dimension(code)), unwrap(ClassicalCode.distance()(code))]
    expect([code.fieldOrder, code.n, k, upper]).toEqual(expected)
  })

  it('gives the quaternion group, with its one element of order 2', async () => {
    const group = unwrap(await Gap.smallGroup({ order: 8, index: 4 })())
    const orders = Array.from({ length: group.order }, (_, element) => unwrap(Group.orderOf(element)(group)))
    expect(orders.sort()).toEqual([1, 2, 4, 4, 4, 4, 4, 4])
  })

  it("passes on GAP's complaint, and takes only constructors", async () => {
    expect(errorOf(await Gap.smallGroup({ order: 8, index: 9 })()).message).toBe(
      'GAP says: there are just 5 groups of size 8',
    )
    expect(errorOf(await Gap.code({ name: 'Print' })()).message).toContain('not the name of a constructor')
  })

  it('says what to install', async () => {
    vi.stubEnv('QECPIPE_GAP', 'gap-that-is-not-installed')
    expect(errorOf(await Gap.code({ name: 'BinaryGolayCode' })()).message).toContain('apt install gap-core')
  })
})

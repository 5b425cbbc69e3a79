import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ChainComplex, ClassicalCode, Code, Field, Group, GroupAlgebra, Matrix, unwrap } from '../../src/index.js'

describe('fields', () => {
  it.each([2, 4, 7, 9, 16, 125])('GF(%i) obeys the axioms', (order) => {
    const { add, negate, multiply, inverse, power, primitive } = unwrap(Field.of(order))
    const element = fc.nat(order - 1)
    fc.assert(
      fc.property(element, element, element, (a, b, c) => {
        expect(multiply(a, add(b, c))).toBe(add(multiply(a, b), multiply(a, c)))
        expect(multiply(a, multiply(b, c))).toBe(multiply(multiply(b, a), c))
        expect([add(a, negate(a)), a === 0 ? 1 : multiply(a, inverse(a))]).toEqual([0, 1])
      }),
    )
    expect(new Set(Array.from({ length: order }, (_, i) => power(primitive, i))).size).toBe(order - 1)
  })
})

describe('groups', () => {
  it.each([
    ['D5', Group.dihedral(5), 10, 5],
    ['S4', Group.symmetric(4), 24, 9],
    ['A5', Group.alternating(5), 60, 15],
    ['Q8', Group.quaternion(), 8, 1],
    ['SL(2,5)', Group.specialLinear({ dimension: 2, fieldOrder: 5 }), 120, 1],
    ['PSL(2,7)', Group.projectiveSpecialLinear({ dimension: 2, fieldOrder: 7 }), 168, 21],
    ['PSL(2,4)', Group.projectiveSpecialLinear({ dimension: 2, fieldOrder: 4 }), 60, 15],
    [
      'S3 × C2',
      Group.product(
        unwrap(
          Group.fromPermutations([
            [1, 0, 2],
            [1, 2, 0],
          ]),
        ),
        unwrap(Group.cyclic(2)),
      ),
      12,
      7,
    ],
  ])('%s has its order and involutions, and is associative', (_, made, order, involutions) => {
    const group = unwrap(made)
    const elements = [...Array(group.order).keys()]
    expect([
      group.order,
      elements.filter((g) => unwrap(Group.orderOf(g)(group)) === 2).length,
      Group.isAbelian(group),
    ]).toEqual([order, involutions, false])
    const element = fc.nat(order - 1)
    fc.assert(
      fc.property(element, element, element, (a, b, c) => {
        expect(group.multiply(group.multiply(a, b), c)).toBe(group.multiply(a, group.multiply(b, c)))
        expect(group.multiply(a, group.inverse(a))).toBe(0)
      }),
    )
  })

  it('lift products to products, and conjugate transposes to transposes', () => {
    const over = (rows: string[][]) =>
      unwrap(GroupAlgebra.matrix({ group: unwrap(Group.dihedral(3)), rows, fieldOrder: 3 }))
    const lift = (matrix: GroupAlgebra.RingMatrix) => unwrap(GroupAlgebra.lift()(matrix))
    const [a, b] = [over([['1+x', 'y']]), over([['x*y'], ['2*x+y']])]
    expect(lift(unwrap(GroupAlgebra.multiply(a, b)))).toEqual(unwrap(Matrix.multiply(lift(a), lift(b))))
    expect(lift(GroupAlgebra.conjugateTranspose(a))).toEqual(Matrix.transpose(lift(a)))
  })
})

describe('complexes', () => {
  it.each([2, 3])('give a 3-torus its Betti numbers over GF(%i)', (fieldOrder) => {
    const circle = unwrap(ChainComplex.fromBoundaries([unwrap(ClassicalCode.ring({ length: 3, fieldOrder })).checks]))
    const torus = unwrap(ChainComplex.tensorProduct(circle, circle, circle))
    expect(unwrap(ChainComplex.bettiNumbers(torus))).toEqual([1, 3, 3, 1])
    expect(unwrap(Code.dimensions(unwrap(Code.fromChainComplex({ degree: 1 })(torus))))).toMatchObject({ n: 81, k: 3 })
  })

  it('make a toric code as a quantum Tanner code, on either cover', () => {
    const group = unwrap(Group.abelian([4, 4]))
    const [left, right] = group.generators.map((g) => [g, group.inverse(g)])
    for (const cover of ['bipartite', 'quadripartite'] as const) {
      const complex = unwrap(ChainComplex.cayley({ group, left, right, cover }))
      const code = unwrap(Code.quantumTanner({ complex, a: unwrap(ClassicalCode.repetition({ length: 2 })) }))
      expect([code.n, unwrap(Code.dimensions(code)).k, unwrap(Code.distance()(code)).upper]).toEqual([16, 2, 4])
    }
  })
})

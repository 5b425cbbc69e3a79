import { expect, it } from 'vitest'
import { runPeer } from '../../scripts/peers/run.js'
import { ChainComplex, ClassicalCode, Code, Field, Group, type Result, unwrap } from '../../src/index.js'

type Case = [
  ours: string | Result<Code.Code | ClassicalCode.ClassicalCode>,
  name: string,
  args: unknown[],
  options?: object,
]

const each = <A>(values: A[], make: (value: A) => Case[]) => values.flatMap(make)

function tanner(order: number, left: number[], right: number[]): Case {
  const complex = unwrap(ChainComplex.cayley({ group: unwrap(Group.cyclic(order)), left, right }))
  return [
    Code.quantumTanner({ complex, a: unwrap(ClassicalCode.repetition({ length: left.length })) }),
    'tanner',
    [order, left, right, left.length],
  ]
}

const cases: Case[] = [
  ['five-qubit', 'FiveQubitCode', []],
  ['five-qubit:q=3', 'FiveQuditCode', [3]],
  ['steane', 'SteaneCode', []],
  ['c4', 'C4Code', []],
  ['c6', 'C6Code', []],
  ['golay', 'QuantumGolayCode', []],
  ['tetrahedral', 'TetrahedralCode', []],
  ...each([3, 4, 5], (d) => [
    [`surface:dx=${d},dz=${d + 1}`, 'SurfaceCode', [d, d + 1]],
    [`unrotated-surface:d=${d}`, 'SurfaceCode', [d], { rotated: false }],
    [`toric:d=${d},q=3`, 'ToricCode', [d, d, 3], { rotated: false }],
    [`rotated-toric:d=${2 * d}`, 'ToricCode', [2 * d]],
    [`bacon-shor:d=${d}`, 'BaconShorCode', [d]],
    [`iceberg:n=${2 * d}`, 'IcebergCode', [2 * d]],
    [`hamming:r=${d}`, 'QuantumHammingCode', [d]],
    [`reed-muller:r=1,m=${d + 1}`, 'QuantumReedMullerCode', [1, d + 1]],
    [`hgp:a=hamming-3,b=ring-${d}`, 'product', ['HGPCode', ['HammingCode', 3], ['RingCode', d]]],
    [`shp:a=hamming-3,b=ring-${d}`, 'product', ['SHPCode', ['HammingCode', 3], ['RingCode', d]]],
    [
      `lp:group=cyclic-${d},a=1:x:x^2/x:x:1`,
      'lifted',
      [
        'LPCode',
        d,
        [
          [0, 1, 2],
          [1, 1, 0],
        ],
      ],
    ],
    [
      `slp:group=cyclic-${d},a=1:x:x^2/x:x:1`,
      'lifted',
      [
        'SLPCode',
        d,
        [
          [0, 1, 2],
          [1, 1, 0],
        ],
      ],
    ],
    [`bb:l=${3 * (d - 1)},m=6,a=x^3+y+y^2,b=y^3+x+x^2`, 'quasi_cyclic', [[3 * (d - 1), 6], 'x^3+y+y^2', 'y^3+x+x^2']],
    [`qc:orders=2:3:${d},a=1+x*z,b=1+y*z`, 'quasi_cyclic', [[2, 3, d], '1+x*z', '1+y*z']],
    [`two-block:group=abelian-${d}-3,a=1+x*y,b=1+y`, 'quasi_cyclic', [[d, 3], '1+x*y', '1+y']],
    [ClassicalCode.hamming({ redundancy: d - 1, fieldOrder: 3 }), 'HammingCode', [d - 1, 3]],
    [ClassicalCode.simplex({ dimension: d }), 'SimplexCode', [d]],
    [ClassicalCode.reedMuller({ order: 2, variables: d }), 'ReedMullerCode', [2, d]],
  ]),
  ...each([2, 3], (size) => [
    [`shyps:r=${size}`, 'SHYPSCode', [size]],
    [`hypercubic-surface:l=${size},dimension=3`, 'GeneralizedSurfaceCode', [size, 3]],
    [`hypercubic-toric:l=${size},dimension=3`, 'GeneralizedSurfaceCode', [size, 3], { periodic: true }],
  ]),
  tanner(7, [1, 6], [2, 5]),
  tanner(9, [1, 8, 3, 6], [2, 7, 4, 5]),
]

it("has qLDPC's n and k in every family, and the Conway polynomials of galois", () => {
  const fields = [
    [2, 2],
    [2, 3],
    [2, 4],
    [2, 8],
    [3, 2],
    [3, 4],
    [5, 3],
    [7, 2],
  ]
  const recipes = cases.map(([, name, args, options = {}]) => [name, args, options])
  const { sizes, moduli } = runPeer<{ sizes: number[][]; moduli: number[][] }>('codes.py', {
    job: 'sizes',
    recipes,
    fields,
  })
  const ours = cases.map(([made]) => {
    const code = unwrap<Code.Code | ClassicalCode.ClassicalCode>(typeof made === 'string' ? Code.named(made) : made)
    return [code.n, 'isSubsystem' in code ? unwrap(Code.dimensions(code)).k : unwrap(ClassicalCode.dimension(code))]
  })
  const labelled = (list: number[][]) => list.map((size, i) => `${JSON.stringify(recipes[i])} ${size}`)
  expect(labelled(ours)).toEqual(labelled(sizes))
  expect(fields.map(([p, degree]) => unwrap(Field.of(p ** degree)).modulus)).toEqual(moduli)
})

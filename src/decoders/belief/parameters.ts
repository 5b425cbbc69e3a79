// The parameters of the belief-propagation decoders, named as in the `ldpc` and `relay-bp` packages.
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import {
  finite,
  numberWhere,
  oneOf,
  optional,
  options,
  positive,
  seed,
  wholeNumber,
  withDefault,
} from '../../core/codecs.js'

const MOST_ITERATIONS = 2 ** 31 - 1
const MOST_MEMBERS = 1024
const MOST_SWEEP_ORDER = 256
const MOST_EXHAUSTIVE_ORDER = 24

/** One of the keys, which may also be spelt as other tools do, in any case and with any separators. */
function spelt<const Name extends string>(spellings: Readonly<Record<Name, readonly string[]>>): t.Type<Name> {
  const names = Object.keys(spellings) as Name[]
  const exact = oneOf(...names)
  const bare = (text: string): string => text.toLowerCase().replace(/[-_]/g, '')
  const meant = (text: string): Name | undefined =>
    names.find((name) => [bare(name), ...spellings[name]].includes(bare(text)))
  const validate: t.Validate<unknown, Name> = (value, context) =>
    exact.validate((typeof value === 'string' && meant(value)) || value, context)
  return new t.Type(exact.name, exact.is, validate, t.identity)
}

/** Checks one field against another. `complaint` completes "bposd …". */
function consistent<A, O>(codec: t.Type<A, O>, complaint: (value: A) => string | undefined): t.Type<A, O> {
  const validate: t.Validate<unknown, A> = (value, context) =>
    E.flatMap(codec.validate(value, context), (valid) => {
      const message = complaint(valid)
      return message === undefined ? t.success(valid) : t.failure(value, context, message)
    })
  return new t.Type(codec.name, codec.is, validate, codec.encode)
}

const iterations = wholeNumber(1, MOST_ITERATIONS)
const schedule = oneOf('parallel', 'serial')
const scaling = numberWhere('a number from 0 to 1', (x) => x >= 0 && x <= 1)
const strength = numberWhere('a number from -1 to 1', (x) => Math.abs(x) <= 1)
const searchOrder = wholeNumber(0, MOST_SWEEP_ORDER)
const searchMethod = withDefault(
  spelt({ 'combination-sweep': ['cs', 'osdcs', 'lsdcs'], exhaustive: ['e', 'osde', 'lsde'] }),
  'combination-sweep',
)

const searchComplaint = (method: string, order: number): string | undefined =>
  method === 'exhaustive' && order > MOST_EXHAUSTIVE_ORDER
    ? `searches exhaustively up to order ${MOST_EXHAUSTIVE_ORDER}, not ${order}`
    : undefined

const propagationFields = {
  maxIter: withDefault(iterations, 30),
  bpMethod: withDefault(spelt({ 'min-sum': ['minimumsum', 'ms', 'msl'], 'product-sum': ['ps', 'psl'] }), 'min-sum'),
  msScalingFactor: withDefault(scaling, 0.625),
  schedule: withDefault(schedule, 'serial'),
}

export const bpCodec = options(propagationFields)

export const bposdCodec = consistent(
  options({
    ...propagationFields,
    osdMethod: searchMethod,
    osdOrder: withDefault(searchOrder, 10),
    // True decodes Z errors first, as PanQEC does. On its 3D lattices those are the better protected.
    channelUpdate: withDefault(t.union([t.boolean, t.literal('x-to-z')], 'true, false or x-to-z'), false),
  }),
  ({ osdMethod, osdOrder }) => searchComplaint(osdMethod, osdOrder),
)

export const bplsdCodec = consistent(
  options({
    ...propagationFields,
    lsdMethod: searchMethod,
    lsdOrder: withDefault(searchOrder, 0),
    bitsPerStep: withDefault(wholeNumber(1), 1),
    alwaysRunLsd: withDefault(t.boolean, false),
  }),
  ({ lsdMethod, lsdOrder }) => searchComplaint(lsdMethod, lsdOrder),
)

export const beliefFindCodec = options({ ...propagationFields, bitsPerStep: optional(wholeNumber(1)) })

export const ensembleCodec = options({
  size: withDefault(wholeNumber(1, MOST_MEMBERS), 16),
  lead: withDefault(wholeNumber(1), 4),
  maxIter: withDefault(iterations, 30),
  osdOrder: withDefault(searchOrder, 10),
  seed: withDefault(seed, 0),
})

export const relayCodec = consistent(
  options({
    gamma0: withDefault(strength, 0.125),
    preIter: withDefault(iterations, 80),
    numSets: withDefault(wholeNumber(0, 1_000_000), 300),
    setMaxIter: withDefault(iterations, 60),
    gammaMin: withDefault(strength, -0.24),
    gammaMax: withDefault(strength, 0.66),
    stopNconv: withDefault(wholeNumber(1), 1),
    msScalingFactor: withDefault(scaling, 1),
    seed: withDefault(seed, 0),
  }),
  ({ gammaMin, gammaMax }) => (gammaMin > gammaMax ? 'needs gammaMin to be at most gammaMax' : undefined),
)

export const memoryBpCodec = options({
  maxIter: withDefault(iterations, 100),
  alpha: withDefault(positive, 0.75),
  beta: withDefault(finite, 0),
  schedule: withDefault(schedule, 'serial'),
})

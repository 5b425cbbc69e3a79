import { options } from '../../core/codecs.js'
import type { DecoderFamily } from '../decoder.js'
import { graphObjection } from '../matching/graph.js'
import { GraphDecoder } from '../matching/graph-decoder.js'

/** Grows odd clusters along weighted edges, the smallest first, and peels them. Its correction need not be lightest. */
export const unionFindFamily: DecoderFamily<object> = {
  name: 'union-find',
  label: 'Union-find',
  codec: options({}),
  needsDecomposition: true,
  objection: graphObjection,
  build: (problem) =>
    new GraphDecoder(problem, ({ instance, components }) => {
      instance.exports.useUnionFind()
      return components.hasObservable
    }),
}

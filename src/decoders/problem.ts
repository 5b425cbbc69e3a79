import type { Mechanisms } from '../error-model/mechanisms.js'

/**
 * What every decoder is given: a check matrix (`detectors`), priors (`probabilities`) and an observable matrix,
 * with one column per fault. The flattened form of an error model is one as it stands.
 */
export interface DecodingProblem extends Mechanisms {}

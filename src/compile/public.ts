import type { Circuit } from '../circuit/circuit.js'
import { checked, oneOf, optional, options } from '../core/codecs.js'
import { attempt, type Result } from '../core/errors.js'
import { compile as compileCircuit } from './compile.js'
import type { Program } from './program.js'
import { ENGINE_CHOICES, type Route, type RouteRequest, route as routeProgram } from './route.js'

export type { Program } from './program.js'
export type { EngineChoice, Route, RouteRequest } from './route.js'

/** Compiles a circuit to the form that every engine runs. */
export const compile =
  () =>
  (circuit: Circuit): Result<Program> =>
    attempt(() => compileCircuit(circuit))

const RouteRequestCodec = options({ engine: optional(oneOf(...ENGINE_CHOICES)) })

/** Which engine runs a program, why, and in how much memory. */
export const route =
  (request: RouteRequest = {}) =>
  (program: Program): Result<Route> =>
    attempt(() => routeProgram(program, checked(RouteRequestCodec, request, 'route')))

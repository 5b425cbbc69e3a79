/**
 * What needs files, threads or other programs.
 *
 * @module qecpipe/node
 */

export { useDenseThreads } from './node/dense/threads.js'
export * as Experiment from './node/experiment.js'
export * as Gap from './node/gap/public.js'
export * as Collect from './node/public-collect.js'
export * as Files from './node/public-files.js'
export * as Rare from './node/rare/public.js'

#!/usr/bin/env node
// Chooses which of the package's two builds of the command line runs. It imports nothing else of ours.
import { hasCachedBuild, runCachedBuild } from './process/cached-build.js'

/** The commands for which the build keeps compiled code: those that scripts run many times over. */
const CACHED = /^(memory|sample|detect|m2d|convert|gen|sample[_-]dem|analyze[_-]errors|explain[_-]errors)$/
/** A user's decoder module may import 'qecpipe', and must then meet the classes that the command uses. */
const MODULE_NAME = /\.[mc]?[jt]s\b/

const words = process.argv.slice(2)
const isCached = CACHED.test(words[0]) && !words.some((word) => MODULE_NAME.test(word)) && hasCachedBuild()
await (isCached ? runCachedBuild() : (await import('./main.js')).finished)
// Left to itself, Node would also wait for its compiler and free its heap piece by piece.
if (isCached) process.once('beforeExit', () => process.exit())

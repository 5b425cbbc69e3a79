// Decoders named on the command line: one of ours, or the path of a module whose default export is a user's.
import { stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { at, fail, QecException } from '../core/errors.js'
import { quote } from '../core/suggest.js'
import { familyIn, messageOf } from '../decoders/custom.js'
import type { Decoder } from '../decoders/decoder.js'
import { decoderFamilies, decoderJson, makeDecoder, parseDecoder, splitDecoderSpec } from '../decoders/registry.js'
import { failIo } from './files.js'

export interface ModuleSpec {
  readonly path: string
  readonly parameters: Readonly<Record<string, unknown>>
}

/** Splits `./mine.mjs` or `./mine.mjs:key=value,…`. Undefined if the text names no module. */
export function splitModuleSpec(text: string): ModuleSpec | undefined {
  const [, path, rest = ''] = /^((?:[A-Za-z]:)?[^:]*\.[mc]?[jt]s)(:.*)?$/s.exec(text) ?? []
  return path === undefined ? undefined : { path, parameters: splitDecoderSpec(`module${rest}`).parameters }
}

async function loaded(decoder: Decoder): Promise<Decoder> {
  try {
    await decoder.family.load?.()
    return decoder
  } catch (thrown) {
    if (thrown instanceof QecException) throw thrown
    return fail('DecodingFailure', `decoder ${quote(decoder.family.name)} failed to load: ${messageOf(thrown)}`)
  }
}

async function defaultExport(file: string): Promise<unknown> {
  await stat(file).catch((thrown) => failIo('read it', file, thrown))
  const module = await import(pathToFileURL(resolve(file)).href).catch((thrown) =>
    fail('DecodingFailure', `cannot load the decoder module: ${messageOf(thrown)}`, { file }),
  )
  return module.default ?? fail('InvalidInput', 'a decoder module needs a default export', { file })
}

/** The decoder that a module exports, with `parameters` in place of its own. */
export async function loadDecoderModule(path: string, parameters: ModuleSpec['parameters'] = {}): Promise<Decoder> {
  const exported = await defaultExport(path)
  const decoder = at({ file: path }, () => {
    const family = familyIn(exported)
    // Results are filed under the decoder's name, so two decoders of one name would have their counts added up.
    const namesake = decoderFamilies.find((ours) => [ours.name, ...(ours.aliases ?? [])].includes(family.name))
    if (namesake !== undefined && namesake !== family) {
      fail('InvalidInput', `${quote(family.name)} is the name of a built-in decoder; give yours another`)
    }
    const own = family === (exported as Decoder).family ? decoderJson(exported as Decoder).parameters : {}
    return makeDecoder(family, { ...own, ...parameters })
  })
  return loaded(decoder)
}

/** The decoder that a `--decoder` flag names, loaded and ready to build. */
export async function resolveDecoder(text: string): Promise<Decoder> {
  const module = splitModuleSpec(text)
  return module === undefined ? loaded(parseDecoder(text)) : loadDecoderModule(module.path, module.parameters)
}

import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Application, Converter, type ProjectReflection, type TypeDocOptions } from 'typedoc'
import type { PluginOptions } from 'typedoc-plugin-markdown'
import { withHeadingAnchors } from './anchors.js'
import { documentationGaps } from './gaps.js'
import { tidySignatures } from './signatures.js'

const OPTIONS: TypeDocOptions & Partial<PluginOptions> = {
  entryPoints: ['src/index.ts', 'src/node.ts'],
  tsconfig: 'scripts/reference/tsconfig.json',
  plugin: ['typedoc-plugin-markdown'],
  name: 'Library reference',
  readme: 'none',
  logLevel: 'Warn',
  // `npm run typecheck` does that, several times as fast.
  skipErrorChecking: true,
  // Paths, line numbers and commits would outdate a page with every change.
  disableSources: true,
  excludeInternal: true,
  excludeExternals: true,
  sort: ['alphabetical'],
  groupOrder: ['Namespaces', 'Functions', 'Variables', '*'],
  router: 'module',
  flattenOutputFiles: true,
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCodeBlocks: true,
  expandObjects: true,
  expandParameters: true,
  indexFormat: 'table',
  parametersFormat: 'table',
  propertiesFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeAliasPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  propertyMembersFormat: 'table',
  tableColumnSettings: { hideInherited: true, hideModifiers: true, hideOverrides: true, hideSources: true },
}

/** `qecpipe.Namespace.Code.md` is `Code.md`, and `qecpipe.node.Namespace.Files.md` is `node.Files.md`. */
const withShortNames = (text: string): string => text.replace(/qecpipe\.(node\.)?Namespace\.(\w+\.md)/g, '$1$2')

/** Without the sections that only repeat the signature above them, and without an anchor on every property. */
const compact = (page: string): string =>
  page
    .replace(/^#{4,} (Type Parameters|Parameters|Returns|Extended by)\n.*?(?=^#|^\*\*\*$|(?![\s\S]))/gms, '')
    .replace(/^(\*\*\*|#{4,} Call Signature)\n\n/gm, '')
    .replace(/<a id="property-[^>]*><\/a> /g, '')
    .trimEnd()
    .concat('\n')

async function render(app: Application, project: ProjectReflection): Promise<Map<string, string>> {
  const folder = mkdtempSync(join(tmpdir(), 'qecpipe-reference-'))
  try {
    await app.outputs.writeOutput({ name: 'markdown', path: folder }, project)
    const read = (name: string): string => withShortNames(compact(readFileSync(join(folder, name), 'utf8')))
    return new Map(readdirSync(folder).map((name) => [withShortNames(name), read(name)]))
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/** The text of each page by its file name, and what the doc comments lack. */
export async function buildReference(): Promise<{ pages: Map<string, string>; problems: string[] }> {
  const app = await Application.bootstrapWithPlugins(OPTIONS)
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => tidySignatures(project))
  const project = await app.convert()
  if (project === undefined) throw new Error('TypeDoc could not read the source')
  return { pages: withHeadingAnchors(await render(app, project)), problems: documentationGaps(project) }
}

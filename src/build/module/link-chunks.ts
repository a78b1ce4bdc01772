import type { Plugin, Rolldown } from 'vite'
import type { FileInfo } from '../../catalog/entry.js'
import { contentOf, measure, shortHash } from '../hashes.js'
import { type ChunkPlan, closureOf } from '../runtime/plan.js'
import { asFunction, chunkIds } from './chunk-functions.js'
import type { ModuleDescription } from './describe-module.js'
import { entryPrelude } from './entry-prelude.js'

interface Rendered extends ChunkPlan {
  readonly id: string
  readonly dynamicImports: readonly string[]
}

/** `siblings` are the files that this one reaches by a relative URL. Publishing keeps those together. */
type BuiltFile = FileInfo & { siblings?: string[] }

/** Emits a script anew, with its source map, under a name made from the bytes that it has in the end. */
function rename(
  context: Rolldown.PluginContext,
  bundle: Rolldown.OutputBundle,
  chunk: Rolldown.OutputChunk,
  prelude: string,
): [name: string, source: string] {
  const mapComment = /\/\/# sourceMappingURL=.*\s*$/
  const code = prelude + chunk.code.replace(mapComment, '')
  const fileName = chunk.fileName.replace(/[\w-]{8}\.js$/, `${shortHash(code)}.js`)
  const oldMap = bundle[`${chunk.fileName}.map`]
  const linked = oldMap && mapComment.test(chunk.code)
  const source = linked ? `${code}//# sourceMappingURL=${fileName}.map\n` : prelude + chunk.code
  if (oldMap) {
    const map = JSON.parse(String(contentOf(oldMap)))
    const mappings = prelude.replace(/[^\n]/g, '').replaceAll('\n', ';') + map.mappings
    delete bundle[oldMap.fileName]
    const text = JSON.stringify({ ...map, file: fileName, mappings })
    context.emitFile({ type: 'asset', fileName: `${fileName}.map`, source: text })
  }
  delete bundle[chunk.fileName]
  context.emitFile({ type: 'asset', fileName, source })
  return [fileName, source]
}

/** Makes a module's files independent of each other's URLs (see `runtime/link.ts`), and writes `module.json`. */
export function linkChunks(module: () => ModuleDescription): Plugin {
  /** By the file name that the chunk has before it is hashed. Empty for a module that is one file. */
  const rendered = new Map<string, Rendered>()
  return {
    name: 'marquetry:link',
    enforce: 'post',
    renderStart: () => rendered.clear(),
    renderChunk: {
      order: 'post',
      async handler(code, chunk, _options, { chunks }) {
        const styles = [...chunk.viteMetadata!.importedCss]
        if (Object.keys(chunks).length === 1 && !styles.length && !chunk.viteMetadata!.importedAssets.size) return null
        const ids = chunkIds(chunks)
        const { imports, dynamicImports, ...result } = await asFunction(code, chunk, ids)
        rendered.set(chunk.fileName, { id: ids.get(`./${chunk.fileName}`)!, imports, dynamicImports, styles })
        return result
      },
    },
    generateBundle: {
      order: 'post',
      async handler(_options, bundle) {
        const outputs = Object.values(bundle)
        const scripts = outputs.filter((file) => file.type === 'chunk')
        const main = scripts.find((chunk) => chunk.isEntry)!
        const assets = outputs.filter((file) => file.type === 'asset' && !file.fileName.endsWith('.map'))
        const contents = new Map(assets.map((file) => [file.fileName, contentOf(file)]))
        const chunks: Record<string, ChunkPlan> = {}
        const parts = [...rendered].sort(([, a], [, b]) => (a.id < b.id ? -1 : 1))
        for (const [preliminary, { id, imports, styles }] of parts) {
          const chunk = scripts.find((script) => script !== main && script.preliminaryFileName === preliminary)
          const [script, source] = chunk ? rename(this, bundle, chunk, '') : []
          if (script) contents.set(script, source!)
          chunks[id] = { script, imports, styles }
        }
        const filesOf = (ids: string[]): string[] =>
          ids.flatMap((id) => [chunks[id]!.script ?? [], chunks[id]!.styles].flat())
        const entryId = rendered.get(main.preliminaryFileName)?.id
        const imported = new Set(parts.flatMap(([, part]) => [...part.imports, ...part.dynamicImports]))
        const libraries = [...imported].filter((name) => !Object.hasOwn(chunks, name))
        const checked = filesOf(Object.keys(chunks)).map((name) => [name, measure(contents.get(name)!)])
        const plan = entryId && { entry: entryId, chunks, files: Object.fromEntries(checked) }
        const [entry, source] = rename(this, bundle, main, plan ? await entryPrelude(plan, libraries) : '')

        const eager = entryId ? filesOf(closureOf(chunks, entryId)) : []
        const describe = (content: string | Uint8Array, lazy: boolean, siblings: string[]): BuiltFile => ({
          ...measure(content),
          ...(lazy && { lazy }),
          ...(siblings.length && { siblings }),
        })
        // The entry runs before it is told of the catalog, so the scripts that it needs then must be beside it.
        const files = {
          [entry]: describe(
            source,
            false,
            eager.filter((name) => name.endsWith('.js')),
          ),
        }
        const names = [...contents.keys()].sort()
        for (const name of names) {
          const content = contents.get(name)!
          const text = /\.(css|js)$/.test(name) ? Buffer.from(content).toString() : ''
          const siblings = names.filter((other) => other !== name && text.includes(other))
          // A chunk finds assets by way of the entry; stylesheets and workers find them beside themselves.
          const isChunk = Object.values(chunks).some(({ script }) => script === name)
          files[name] = describe(content, !eager.includes(name), isChunk ? [] : siblings)
        }
        const text = JSON.stringify({ ...module().fields, entry, relocatable: true, files }, null, 2)
        this.emitFile({ type: 'asset', fileName: 'module.json', source: `${text}\n` })
      },
    },
  }
}

import type { Plugin, Rolldown } from 'vite'
import { plainSubpath } from '../../feed/subpath-bundles.js'
import { adapters, externals } from '../externals.js'
import { isFederated } from '../federation.js'
import { isCommonJs } from '../libraries/commonjs.js'
import { isLookUp } from '../libraries/resolve-file.js'
import type { Project } from '../project.js'
import { type BuiltLibrary, barrelGroups, type Placement, placeBarrels } from './barrel-chunks.js'
import { lackingImports } from './lacking-imports.js'
import { entryPrefix, libraryEntries } from './library-entries.js'
import { inlineLibraryStyles } from './library-styles.js'
import { ownChunks } from './own-chunks.js'
import { type PeerChunk, peerChunks, peerGroups, staysApart } from './peer-chunks.js'
import { planLibrary } from './plan-library.js'
import { sharedLibraries } from './shared-libraries.js'

/** What a shell's build has made of its shared libraries. */
export interface Shared {
  /** The installed version of each package. */
  readonly versions: Readonly<Record<string, string>>
  /** The file for each name in the import map. */
  readonly files: ReadonlyMap<string, string>
  /** The subpaths in each bundle. */
  readonly subpaths: Readonly<Record<string, readonly string[]>>
}

/** Vite's own limit for the size of a chunk, in kB. */
const usualSizeLimit = 500

/**
 * The file of an entry. It may have become part of a group's chunk. Before Vite 8.4 `getFileName` loses track of such
 * an entry, and of those with the same name.
 */
function fileOf(bundle: Rolldown.OutputBundle, id: string): string {
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk')
  const own = chunks.find(({ isEntry, facadeModuleId }) => isEntry && facadeModuleId === id)
  return (own ?? chunks.find(({ moduleIds }) => moduleIds.includes(id)))!.fileName
}

function chunksFrom(bundle: Rolldown.OutputBundle, starts: Iterable<string>): Rolldown.OutputChunk[] {
  const names = new Set(starts)
  const chunks: Rolldown.OutputChunk[] = []
  for (const name of names) {
    const chunk = bundle[name]
    if (chunk?.type !== 'chunk') continue
    chunks.push(chunk)
    for (const next of chunk.imports) names.add(next)
  }
  return chunks
}

/** The plug-ins that add shared libraries to a shell's build. `shared` may be called once they have seen its bundle. */
export function shareLibraries(project: () => Project): { plugins: Plugin[]; shared(): Shared } {
  let libraries: BuiltLibrary[] = []
  let versions: Shared['versions']
  let placements = new Map<string, Placement>()
  let peers: PeerChunk[] = []
  let shared: Shared
  let sizeLimit: number | undefined
  const entryIds = new Map<string, string>()
  const sources = new Map<string, string | undefined>()
  const bundled = new Map<string, string>()
  const own = ownChunks(entryIds)
  const ownGroups = own.groups.map((group, index) => ({ ...group, priority: 1000 - index }))

  const entries: Plugin = {
    name: 'marquetry:library-entries',
    enforce: 'pre',
    config({ build }) {
      const groups = [...ownGroups, ...peerGroups(() => peers), ...barrelGroups(() => placements)]
      // A shared library is as large as it is, so the usual warning is given below, for the shell's own chunks only.
      sizeLimit = build?.chunkSizeWarningLimit ?? usualSizeLimit
      // Rolldown's report of timings would warn of each group, for lack of a label that Vite 8.0 does not know.
      const checks = { pluginTimings: false, ...build?.rolldownOptions?.checks }
      const chunkSizeWarningLimit = Number.MAX_SAFE_INTEGER
      return {
        build: {
          chunkSizeWarningLimit,
          rolldownOptions: { checks, output: { codeSplitting: { groups } } },
        },
      }
    },
    async buildStart() {
      const { file } = project()
      const found = sharedLibraries(project())
      versions = Object.fromEntries(found.map(({ name, manifest }) => [name, manifest.version ?? '0.0.0']))
      libraries = await Promise.all(
        found.map(async (library) => {
          const others = Object.keys(versions).filter((name) => name !== library.name)
          const plan = await planLibrary(this, library, others, file)
          return { plan, entries: (await libraryEntries(this, plan)).flatMap(own.entriesFor) }
        }),
      )
      for (const table of [entryIds, sources, bundled]) table.clear()
      for (const entry of libraries.flatMap((library) => library.entries)) {
        const { id, code, name, specifiers } = entry
        const adapted = adapters.get(specifiers[0]!)
        if (adapted && !versions[adapted]) continue
        sources.set(id, code)
        const preserveSignature = staysApart(entry, libraries) ? 'strict' : 'allow-extension'
        this.emitFile({ type: 'chunk', id, name, preserveSignature })
        for (const specifier of specifiers) entryIds.set(specifier, id)
      }
      for (const subpaths of libraries.flatMap(({ plan }) => [...plan.bundles.values()])) {
        for (const [subpath, file] of subpaths) bundled.set(subpath, file)
      }
    },
    resolveId: {
      filter: { id: [/^[\w@]/, new RegExp(`^${entryPrefix}`)] },
      async handler(id, _importer, options) {
        if (id.startsWith(entryPrefix)) return id
        const file = isLookUp(options) ? undefined : bundled.get(plainSubpath(id))
        // The file itself, and not its entry in the import map, which would be one more request.
        return file && !(entryIds.has(id) && (await isCommonJs(file))) ? file : null
      },
    },
    load: { filter: { id: new RegExp(`^${entryPrefix}`) }, handler: (id) => sources.get(id) },
    buildEnd(error) {
      if (error) return
      placements = placeBarrels(this, libraries)
      peers = peerChunks(this, libraries)
    },
  }

  const output: Plugin = {
    name: 'marquetry:library-output',
    enforce: 'post',
    generateBundle: {
      order: 'post',
      handler(_options, bundle) {
        const files = new Map([...entryIds].map(([name, id]) => [name, fileOf(bundle, id)]))
        const bundles = libraries.flatMap(({ plan }) => [...plan.bundles])
        const subpaths = Object.fromEntries(bundles.map(([name, files]) => [name, [...files.keys()]]))
        shared = { versions, files, subpaths }
        const chunks = chunksFrom(bundle, files.values())
        for (const file of Object.values(bundle)) {
          if (file.type !== 'chunk' || file.code.length <= sizeLimit! * 1000) continue
          if (chunks.some(({ fileName }) => fileName === file.fileName)) continue
          this.warn(
            `${file.fileName} is larger than ${sizeLimit} kB. Split it with import(), or raise build.chunkSizeWarningLimit.`,
          )
        }
        inlineLibraryStyles(this, bundle, chunks, sharedLibraries(project()))
      },
    },
  }
  // The shell and the libraries use the import map too, so that there is one copy however packages are installed.
  const isMapped = (id: string): boolean => entryIds.has(id) && !isFederated(entryIds.get(id)!)
  return {
    plugins: [entries, ...own.plugins, externals(isMapped), lackingImports(() => libraries), output],
    shared: () => shared,
  }
}

import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join, resolve, sep } from 'node:path'
import type { Plugin, ResolvedConfig } from 'vite'
import { intendedKey } from '../../readers/spelling.js'
import { quote } from '../../scope/error.js'
import { externals } from '../externals.js'
import { plainFileName } from '../hashes.js'
import type { Project } from '../project.js'
import { finishPages } from './finish-pages.js'
import { emitLibrary, facadeOf, facadePrefix } from './library-entries.js'
import { catalogToPreload, preloadPlugin } from './preload-plugin.js'
import { type SharedLibraries, sharedLibraries } from './shared-libraries.js'

/** Each is kept in one file with all that it imports. Else every part that another subpath uses would be a request. */
const whole = ['marquetry', 'marquetry/ui']

/** Empties the output folder as Vite would, but for a feed in it, whose releases no build could bring back. */
function emptyButFeeds(): Plugin {
  let wanted = false
  return {
    name: 'marquetry:keep-feeds',
    config({ build }) {
      wanted = build?.emptyOutDir === undefined && build?.write !== false
      return wanted ? { build: { emptyOutDir: false } } : null
    },
    buildEnd(error) {
      const { root, build, publicDir } = this.environment.config
      const folder = resolve(root, build.outDir)
      const isFeed = (path: string): boolean =>
        existsSync(join(folder, path, 'catalog.json')) &&
        !(publicDir && existsSync(join(publicDir, path, 'catalog.json')))
      if (error || !wanted || !folder.startsWith(resolve(root) + sep) || !existsSync(folder) || isFeed('')) return
      for (const name of readdirSync(folder)) {
        if (name !== '.git' && !isFeed(name)) rmSync(join(folder, name), { recursive: true })
      }
    },
  }
}

/** The plug-ins that build a shell. */
export function shellPlugins(project: () => Project): Plugin[] {
  let config: ResolvedConfig
  let shared: SharedLibraries
  const references = new Map<string, string>()
  const entryIds = new Map<string, string | undefined>()
  const groups = whole.map((name, index) => ({
    name: name.replace('/', '-'),
    test: (id: string) => id === entryIds.get(name),
    priority: 1000 - index,
  }))
  // Most of these files runs at start, so Chromium is asked to compile all of it as it downloads, off the main thread.
  const postBanner = (chunk: { name: string }): string =>
    groups.some(({ name }) => name === chunk.name) ? '//# allFunctionsCalledOnLoad' : ''
  const main: Plugin = {
    name: 'marquetry:shell',
    enforce: 'post',
    config({ define }) {
      shared = sharedLibraries(project())
      return {
        // Vue leaves these to whoever bundles it, and a shell can share Vue without having Vue's plug-in.
        define: {
          __VUE_OPTIONS_API__: true,
          __VUE_PROD_DEVTOOLS__: false,
          __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: false,
          ...define,
        },
        oxc: { jsx: { development: false } },
        build: {
          assetsInlineLimit: 0,
          modulePreload: { polyfill: false },
          rolldownOptions: { output: { sanitizeFileName: plainFileName, codeSplitting: { groups }, postBanner } },
        },
      }
    },
    configResolved(resolved) {
      config = resolved
    },
    async buildStart() {
      const { file, manifest } = project()
      for (const key of Object.keys(manifest.marquetry ?? {})) {
        const meant = intendedKey(key, ['shared', 'preload']) ?? key
        if (meant === key) continue
        this.warn(`${file} has the key ${quote(key)}, which has no effect. Did you mean "${meant}"? [misspelt-key]`)
      }
      for (const name of shared.specifiers) references.set(name, await emitLibrary(this, name, file))
      for (const name of whole) entryIds.set(name, (await this.resolve(name, file))?.id)
    },
    resolveId: { order: 'pre', filter: { id: new RegExp(`^${facadePrefix}`) }, handler: (id) => id },
    load: { order: 'pre', filter: { id: new RegExp(`^${facadePrefix}`) }, handler: facadeOf },
    generateBundle: {
      order: 'post',
      handler(_options, bundle) {
        const libraries = new Map([...references].map(([name, reference]) => [name, this.getFileName(reference)]))
        // The dev server's catalog is not the deployed one.
        const catalog = config.mode === 'development' ? undefined : catalogToPreload(project())
        const listing = finishPages({ bundle, config, libraries, versions: shared.versions, catalog })
        this.emitFile({ type: 'asset', fileName: 'shell.json', source: `${JSON.stringify(listing, null, 2)}\n` })
      },
    },
  }
  // The shell and the libraries use the import map too, so that there is one copy however packages are installed.
  const isExternal = (id: string, importer?: string): boolean =>
    shared.specifiers.includes(id) && importer !== project().file
  return [externals(isExternal), emptyButFeeds(), main, preloadPlugin(project)]
}

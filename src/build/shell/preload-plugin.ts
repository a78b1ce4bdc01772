import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Plugin } from 'vite'
import { hintPage } from '../../feed/hint-pages.js'
import { MarquetryError } from '../../scope/error.js'
import type { Project } from '../project.js'

/** The URL of the catalog that a shell's pages preload. A relative one is relative to the shell's base. */
export function catalogToPreload({ file, manifest }: Project): string | undefined {
  const url = manifest.marquetry?.preload
  if (url === undefined || (typeof url === 'string' && url)) return url?.replace(/^\.\//, '')
  const reason = `${file} must have a catalog's URL as "marquetry.preload", such as "feed/catalog.json".`
  throw new MarquetryError('invalid-project', reason)
}

/** Gives a shell that is built around its feed the hints that publishing would write. */
export function preloadPlugin(project: () => Project): Plugin {
  return {
    name: 'marquetry:preload',
    async writeBundle({ dir = '' }) {
      const { base } = this.environment.config
      const url = catalogToPreload(project())
      const catalog = url && join(dir, url.startsWith(base) ? url.slice(base.length) : url)
      if (catalog && existsSync(catalog)) await hintPage(join(dir, 'index.html'), dirname(catalog))
    },
  }
}

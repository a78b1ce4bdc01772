import type { Plugin } from 'vite'
import { shortHash } from './hashes.js'

const required = '\0marquetry:required:'

/** The subpaths of `marquetry` that work on a library, and that library. */
export const adapters: ReadonlyMap<string, string> = new Map([
  ['marquetry/react', 'react'],
  ['marquetry/vue', 'vue'],
])

/** Leaves imports to the import map, also where a CommonJS package that is bundled asks with `require`. */
export function externals(isExternal: (specifier: string, importer: string | undefined) => boolean): Plugin {
  return {
    name: 'marquetry:externals',
    enforce: 'pre',
    resolveId: {
      filter: { id: /^[\w@]/ },
      handler(id, importer, { kind }) {
        if (importer?.startsWith(required)) return { id, external: true }
        if (!isExternal(id, importer)) return null
        // One stand-in for each importer: a common one would become a file of its own.
        return kind === 'require-call' ? `${required}${id}:${shortHash(importer ?? '')}.js` : { id, external: true }
      },
    },
    load: {
      filter: { id: new RegExp(`^${required}`) },
      handler(id) {
        // A package that is one function has it as its default export, and `require` must give just that.
        return `import * as all from ${JSON.stringify(id.slice(required.length, id.lastIndexOf(':')))}
          const main = Reflect.get(all, 'default')
          const whole = typeof main === 'function' && Object.keys(all).every((key) => key === 'default' || key in main)
          module.exports = whole ? main : { ...all }`
      },
    },
  }
}

import type { Loader } from '../host/loader.js'
import { failure } from '../scope/error.js'

/** The loader of a host in Node. */
export function nodeLoader(): Loader {
  return {
    accepts: () => true,
    async load({ entry }) {
      try {
        return await import(entry)
      } catch (cause) {
        throw failure('import-failed', `${entry} failed as it was imported`, cause)
      }
    },
  }
}

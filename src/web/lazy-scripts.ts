import type { ModuleFile } from './fetch-module.js'
import { importFailure } from './import-failure.js'
import { importScript } from './import-script.js'
import { anotherUrl } from './page-scripts.js'

/** Makes a function that imports a module's lazy scripts, once they have been fetched. Each can be tried again. */
export function lazyScriptImporter(): (file: ModuleFile, signal: AbortSignal) => Promise<object> {
  const failed = new Set<string>()
  return (file, signal) =>
    importScript({ ...file, url: failed.has(file.url) ? anotherUrl(file.url) : file.url }, signal).catch((cause) => {
      failed.add(file.url)
      throw importFailure(file.url, cause)
    })
}

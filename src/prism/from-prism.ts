import type { Source } from '../host/source.js'
import { polling, type UrlSourceOptions } from '../web/from-url.js'
import { includeBeside, openCatalog, urlOf } from './open-catalog.js'
import type { Locate } from './prism-module.js'
import { readPrism } from './read-prism.js'

/** Options of `fromPrism`. */
export interface PrismSourceOptions extends UrlSourceOptions {
  /** Maps `Ref` and `ModuleType` to a URL and an export. By default `Orders.dll` is `Orders.js`, which exports its class's name. */
  readonly locate?: Locate | undefined
}

/** A source that reads a Prism catalog, XAML or App.config, from a URL. In Node it may also be a path. */
export function fromPrism(location: string | URL, options: PrismSourceOptions = {}): Source {
  return {
    name: String(location),
    async read({ signal, report }) {
      const init = { ...options.request, signal }
      const { bytes, url } = await openCatalog(urlOf(location), init)
      const name = String(location)
      const { catalog, problems } = await readPrism(bytes, name, includeBeside(url, name, init), options.locate)
      for (const { file, line, message, ...problem } of problems) {
        report({ ...problem, message: `${file}, line ${line}: ${message}` })
      }
      return { ...catalog, url }
    },
    ...polling(options),
  }
}

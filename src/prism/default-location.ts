import { shortName } from './dotnet-names.js'
import type { PrismModule } from './prism-module.js'

const asScript = (path: string): string =>
  /\.[cm]?js$/i.test(path) ? path : `${path.replace(/\.(dll|xap|exe|zip)$/i, '')}.js`

/** Escapes what a URL would take for a scheme, a query, a fragment or an escape. */
const asUrl = (path: string): string => path.replace(/[#?:]|%(?![\da-f]{2})/gi, encodeURIComponent)

function entryOf(ref: string): string {
  // Silverlight catalogs defeat caches with a query.
  const [, location = '', query = ''] = /^([^?]*)(.*)$/s.exec(ref.replaceAll('\\', '/'))!
  if (/^https?:\/\//i.test(location)) return asScript(location) + query
  // To Prism, "file://" and "file:///" both lead a path that starts at the application's folder.
  const path = location.replace(/^(file:\/*|pack:\/\/[^/]*\/|(~|\.)\/)/i, '')
  // A drive or a share means nothing where the catalog is going, so only the file's name is kept.
  const relative = /^([a-z]:|\/\/)/i.test(path) ? path.slice(path.lastIndexOf('/') + 1) : path
  return asUrl(asScript(relative)) + query
}

/** Takes a module's code to be a `.js` file where its assembly was, which exports it under its class's name. */
export function defaultLocation({ name, ref, type, assembly }: PrismModule): { entry: string; export: string } {
  return { entry: ref ? entryOf(ref) : asUrl(`${assembly ?? name}.js`), export: shortName(type ?? name) }
}

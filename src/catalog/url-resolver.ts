/** A relative path that a URL parser would leave as it is: no scheme, no dot segment, and nothing to escape. */
const plainPath = /^[\w@-][\w@.-]*(\/[\w@-][\w@.-]*)*$/

/**
 * Gives a function that resolves paths against `base`, as `new URL` does, and throws where that would.
 * Parsing URLs is the largest cost of reading a feed's catalog, so plain paths are only joined.
 */
export function urlResolver(base: string): (path: string) => string {
  let folder: string | undefined
  return (path) => {
    if (!plainPath.test(path)) return new URL(path, base).href
    folder ??= new URL('.', base).href
    return folder + path
  }
}

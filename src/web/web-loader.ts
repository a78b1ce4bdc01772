import type { Loader } from '../host/loader.js'
import { failure, MarquetryError } from '../scope/error.js'
import { deadline } from '../scope/time-limit.js'
import { fetchFile, fetchModule, type ModuleFile } from './fetch-module.js'
import { hintsOf } from './hints.js'

/** How long a hinted script may take before it is fetched like any other, for progress and the limit on its size. */
const hintPatience = 1000

/** Puts a script in the page's module map, if its bytes have the hash. An import then runs those very bytes. */
function preload(url: string, integrity: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const refuse = (why: string): void => reject(new MarquetryError('integrity-mismatch', `${url} ${why}`))
    const link = globalThis.document?.createElement('link')
    if (!link?.relList.supports('modulepreload')) {
      refuse('cannot be checked against its hash here, for lack of modulepreload.')
      return
    }
    const end = ({ type }: Event): void => {
      link.remove()
      if (type === 'load') resolve()
      else
        refuse('was refused by the browser: its bytes do not match the hash, or a Content Security Policy forbids it.')
    }
    link.addEventListener('load', end)
    link.addEventListener('error', end)
    document.head.append(Object.assign(link, { rel: 'modulepreload', integrity, href: url }))
  })
}

function checksum({ bytes }: ModuleFile): number {
  return bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 16777619), 0)
}

/** The loader of a host in a browser. */
export function webLoader(): Loader {
  /** For each script's URL, what it held when it was last imported, and under which URL. A failed one has no `content`. */
  const imported = new Map<string, { content?: string | number; url: string }>()
  let hints: Map<string, HTMLLinkElement> | undefined
  /** A script that the page has preloaded with the catalog's hash needs no second request. */
  const takeOrFetch: typeof fetchFile = async (url, info, isScript, context) => {
    hints ??= hintsOf('hint')
    const integrity = hints.get(url)?.integrity
    hints.delete(url)
    if (!integrity) return fetchFile(url, info, isScript, context)
    // Unless the hint proves good, the page may hold a failure or other code under this URL.
    imported.set(url, { url })
    const taken =
      integrity === info.integrity &&
      preload(url, integrity).then(
        () => imported.set(url, { url, content: integrity }),
        () => false,
      )
    const inTime = await new Promise((resolve) => {
      const cancel = deadline(hintPatience, () => resolve(false))
      Promise.resolve(taken).then(resolve).then(cancel)
    })
    if (inTime) context.progress(info.size ?? 0)
    const file = inTime
      ? { ...info, url, isScript, bytes: new Uint8Array() }
      : await fetchFile(url, info, isScript, context)
    await taken
    return file
  }
  return {
    accepts: () => true,
    async load(entry, context) {
      // Firefox remembers a failed import for good, so nothing is imported until its bytes are known to be there.
      const files = await fetchModule(entry, context, takeOrFetch)
      const main = files.pop()!
      const content = main.integrity ?? checksum(main)
      const before = imported.get(main.url)
      const fresh = new URL(main.url)
      // A page runs a URL once, so other code, or another try, needs another URL.
      if (before) fresh.search += `${fresh.search && '&'}v=${Math.random().toString(36).slice(2)}`
      const url = before?.content === content ? before.url : fresh.href
      imported.set(main.url, { url })
      const preloadInner = async ({ url, integrity, isScript }: ModuleFile): Promise<void> => {
        if (!isScript || !integrity) return
        // The entry imports it by this very URL, and would get what the page has from before.
        if ((imported.get(url)?.content ?? integrity) !== integrity) {
          const reason = `${url} has changed since this page ran it. Give each version its own file names or folder.`
          throw new MarquetryError('integrity-mismatch', reason)
        }
        await preload(url, integrity)
        imported.set(url, { url, content: integrity })
      }
      // Inner files go first: preloading the entry may fetch them too, and would do so without their hashes.
      if (files.length) await Promise.all(files.map(preloadInner))
      if (main.integrity && before?.content !== content) await preload(url, main.integrity)
      context.signal.throwIfAborted()
      try {
        const exports = await import(/* @vite-ignore */ /* webpackIgnore: true */ url)
        imported.set(main.url, { url, content })
        return exports
      } catch (cause) {
        throw failure('import-failed', `${main.url} failed as it was imported`, cause)
      }
    },
  }
}

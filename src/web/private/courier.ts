import type { RequestFor } from '../../host/authorizations.js'
import type { FileEntry } from '../../host/loader.js'
import { fetchFile, type ModuleFile } from '../fetch-module.js'
import type { Courier, Located, SheetLink } from '../handshake.js'
import { importFailure } from '../import-failure.js'
import { lazyScriptImporter } from '../lazy-scripts.js'
import { watched } from '../watched.js'

/** What a private feed asks of a request. */
export interface Lock {
  readonly requestFor: RequestFor
  /** It takes a header, which no element can send. Else it takes cookies, which most can. */
  readonly byHeader: boolean
  /** Whether the server refuses this file to a request with no credentials. */
  refuses(url: string): Promise<boolean>
}

const cssUrl = /url\(\s*(["']?)([^"')]*)\1\s*\)/g
/** Elements send cookies for these. Fonts, `<use>` and `fetch` do not. */
const media = /\.(a?png|jpe?g|gif|webp|avif|ico|bmp|mp[34]|webm|og[agv]|wav|flac|m4a)$/i

/** A URL of the page's own for some content. It lasts as long as the page, like the code that holds it. */
export const blobUrl = (content: BlobPart, type: string | undefined): string =>
  URL.createObjectURL(new Blob([content], { type: type ?? '' }))

/** Makes what gets one module's files from a private feed, in a page. */
export function courierFor({ files = {} }: FileEntry, { requestFor, byHeader, refuses }: Lock): Courier {
  const importLazy = lazyScriptImporter()
  const addresses = new Map<string, Promise<string>>()
  const get = (file: Located, isScript = false): Promise<ModuleFile> =>
    watched(file.url, (context) => fetchFile(file.url, file, isScript, { ...context, requestFor }))

  async function newAddress(file: Located): Promise<string> {
    const isOutOfReach =
      (await requestFor(file.url)) && (byHeader || (!media.test(file.url) && (await refuses(file.url))))
    if (!isOutOfReach) return file.url
    const { bytes, type } = await get(file)
    return blobUrl(bytes, type)
  }

  function address(file: Located): Promise<string> {
    const forget = (error: unknown): never => {
      addresses.delete(file.url)
      throw error
    }
    if (!addresses.has(file.url)) addresses.set(file.url, newAddress(file).catch(forget))
    return addresses.get(file.url)!
  }

  async function sheet(file: Located): Promise<SheetLink> {
    const { bytes, withCookies } = await get(file)
    const text = new TextDecoder().decode(bytes)
    const targets = new Map<string, string>()
    const locate = async (path: string): Promise<void> => {
      const { href, origin, pathname, hash } = new URL(path, file.url)
      const url = origin + pathname
      const found = Object.hasOwn(files, url) ? await address({ ...files[url], url }) : url
      targets.set(path, found === url ? href : found + hash)
    }
    const paths = Array.from(text.matchAll(cssUrl), (match) => match[2]!)
    await Promise.all(paths.filter((path) => !/^(#|data:|$)/.test(path) && URL.canParse(path, file.url)).map(locate))
    if (!byHeader && ![...targets.values()].some((url) => url.startsWith('blob:'))) {
      return { href: file.url, integrity: file.integrity, crossOrigin: withCookies ? 'use-credentials' : 'anonymous' }
    }
    const moved = text.replace(cssUrl, (all, _quote, path) => (targets.has(path) ? `url("${targets.get(path)}")` : all))
    return { href: blobUrl(moved, 'text/css'), integrity: undefined, crossOrigin: 'anonymous' }
  }

  async function script(file: Located): Promise<object> {
    const fetched = await get(file, true)
    if (!byHeader) return watched(file.url, ({ signal }) => importLazy(fetched, signal))
    return importFromBlob(fetched, (url) => import(/* @vite-ignore */ /* webpackIgnore: true */ url))
  }

  return { script, sheet, address, bytes: async (file) => (await get(file)).bytes }
}

/** Runs the very bytes that were checked, under the file's name in stack traces. */
export async function importFromBlob(file: ModuleFile, run: (url: string) => Promise<object>): Promise<object> {
  const url = blobUrl(new Blob([file.bytes, `\n//# sourceURL=${file.url}`]), 'text/javascript')
  try {
    return await run(url)
  } catch (cause) {
    const isBlocked = cause instanceof TypeError && /dynamically imported|Importing a module/.test(cause.message)
    const reason = 'it came with a header, so it runs from a blob. A Content Security Policy must allow blob: for that.'
    throw importFailure(file.url, isBlocked ? new Error(reason, { cause }) : cause)
  } finally {
    URL.revokeObjectURL(url)
  }
}

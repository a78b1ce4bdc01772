import { fetchFile } from '../../web/fetch-module.js'
import type { Welcome } from '../../web/handshake.js'
import { verifyIntegrity } from '../../web/integrity.js'
import { lazyScriptImporter } from '../../web/lazy-scripts.js'
import { watched } from '../../web/watched.js'
import type { Located } from './file-finder.js'
import type { ChunkBody, LazyFiles } from './link.js'

/** Fetches lazy files with the retries and checks that the host gives an entry. */
export function lazyFiles(courier: Welcome['courier']): LazyFiles {
  const importLazy = lazyScriptImporter()
  const get = (file: Located): Promise<{ bytes: Uint8Array }> =>
    watched(file.url, (context) => fetchFile(file.url, file, false, context))

  async function read(file: Located): Promise<Uint8Array> {
    if (!file.url.startsWith('file:')) return courier?.bytes?.(file) ?? (await get(file)).bytes
    const bytes = new Uint8Array(await process.getBuiltinModule('node:fs/promises').readFile(new URL(file.url)))
    if (file.integrity) await verifyIntegrity(file.url, bytes, file.integrity)
    return bytes
  }

  /** Without a page, the very bytes that were checked are imported. */
  async function importOutsidePage(file: Located): Promise<object> {
    const code = `${new TextDecoder().decode(await read(file))}\n//# sourceURL=${file.url}`
    return import(/* @vite-ignore */ `data:text/javascript,${encodeURIComponent(code)}`)
  }

  const importInPage = (file: Located): Promise<object> =>
    courier?.script?.(file) ??
    watched(file.url, async (context) => importLazy(await fetchFile(file.url, file, true, context), context.signal))

  return {
    async script(file) {
      const inPage = typeof document === 'object' && !file.url.startsWith('file:')
      const exports = await (inPage ? importInPage(file) : importOutsidePage(file))
      return (exports as { default: ChunkBody }).default
    },
    style: get,
  }
}

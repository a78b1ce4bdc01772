import { maxFileBytes } from '../../catalog/limits.js'
import type { FileEntry, LoadContext } from '../../host/loader.js'
import { MarquetryError } from '../../scope/error.js'
import { deadline } from '../../scope/time-limit.js'
import { fetchBytes } from '../../web/fetch-bytes.js'
import { fetchFile } from '../../web/fetch-module.js'
import { verifyIntegrity } from '../../web/integrity.js'
import { webLoader } from '../../web/web-loader.js'
import type { Located } from './file-finder.js'
import type { ChunkBody, LazyFiles } from './link.js'

const patience = 30_000

/** Runs a download, and gives it up when it has made no progress for too long. */
function watched<T>(url: string, download: (context: LoadContext) => Promise<T>): Promise<T> {
  const abort = new AbortController()
  let cancel: (() => void) | undefined
  return new Promise<T>((resolve, reject) => {
    const progress = (): void => {
      cancel?.()
      cancel = deadline(patience, () => {
        reject(new MarquetryError('timeout', `${url} made no progress for ${patience} ms. Try again.`))
        abort.abort()
      })
    }
    progress()
    download({ signal: abort.signal, progress }).then(resolve, reject)
  }).finally(() => cancel?.())
}

/** Without a page there is no modulepreload, so the very bytes that were checked are imported. */
async function importChecked({ url, size = maxFileBytes, integrity }: Located, context: LoadContext): Promise<object> {
  const bytes = url.startsWith('file:')
    ? await process.getBuiltinModule('node:fs/promises').readFile(new URL(url))
    : (await fetchBytes({ url, init: { signal: context.signal }, maxBytes: size, progress: context.progress })).bytes
  if (integrity) await verifyIntegrity(url, new Uint8Array(bytes), integrity)
  const code = `${new TextDecoder().decode(bytes)}\n//# sourceURL=${url}`
  return import(/* @vite-ignore */ `data:text/javascript,${encodeURIComponent(code)}`)
}

/** Fetches lazy files with the retries and checks that the host gives an entry. */
export function lazyFiles(): LazyFiles {
  const loader = webLoader()
  return {
    async script(file) {
      const entry = { entry: file.url, files: { [file.url]: file } } as unknown as FileEntry
      const inPage = typeof document === 'object' && !file.url.startsWith('file:')
      const exports = await watched(file.url, (context) =>
        inPage ? loader.load(entry, context) : importChecked(file, context),
      )
      return (exports as { default: ChunkBody }).default
    },
    style: (file) => watched(file.url, (context) => fetchFile(file.url, file, false, context)),
  }
}

import type { FileInfo } from '../catalog/entry.js'
import { maxFileBytes } from '../catalog/limits.js'
import { MarquetryError } from '../scope/error.js'
import { deadline } from '../scope/time-limit.js'
import { type Fetched, fetchBytes } from '../web/fetch-bytes.js'
import { verifyIntegrity } from '../web/integrity.js'

const patience = 30_000

/** A stalled download would hold the cache's lock for all pages, so it is given up. */
async function attempt(url: string, { size, integrity }: FileInfo, cache: RequestCache): Promise<Fetched> {
  const abort = new AbortController()
  let cancel: (() => void) | undefined
  const progress = (): void => {
    cancel?.()
    cancel = deadline(patience, () =>
      abort.abort(new MarquetryError('timeout', `it made no progress for ${patience} ms.`)),
    )
  }
  progress()
  const init = { cache, signal: abort.signal, priority: 'low' } as const
  const fetched = await fetchBytes({ url, init, maxBytes: size ?? maxFileBytes, progress }).finally(() => cancel?.())
  if (integrity) await verifyIntegrity(url, fetched.bytes, integrity)
  return fetched
}

/** Fetches a file to keep. One with a hash comes from the HTTP cache if it can, so that it is downloaded once. */
export function download(url: string, info: FileInfo = {}): Promise<Fetched> {
  if (!info.integrity) return attempt(url, info, 'no-cache')
  return attempt(url, info, 'force-cache').catch(() => attempt(url, info, 'reload'))
}

import { type ReadonlySignal, signal } from '@preact/signals-core'
import type { CatalogFile } from '../catalog/entry.js'
import { readCatalog } from '../catalog/read-catalog.js'
import { same } from '../catalog/same.js'
import type { Source } from '../host/source.js'
import { failure, MarquetryError } from '../scope/error.js'
import { type Rechecking, recheck } from '../web/secure/recheck.js'
import { registerWorker, shellBase } from './register.js'
import { type Reading, save } from './save.js'
import { Store } from './store.js'

/** Options of `offline`. */
export interface OfflineOptions {
  /** Paths under the shell's base that are not its deep links, such as `admin/`. The shell never stands in for them. */
  readonly exclude?: readonly string[] | undefined
  /** Told, once for each cause, that the application could not be saved. Unless said, the console is warned. */
  readonly onError?: ((error: MarquetryError) => void) | undefined
}

/** How things stand with the offline copy. */
export interface OfflineStatus {
  /**
   * `idle` until the catalog has been read. Then `saving`, and `saved` once the application can start offline as it is
   * now, or `failed`, in which case an earlier copy stands. `offline` while the host runs on the saved catalog.
   */
  readonly state: 'idle' | 'saving' | 'saved' | 'failed' | 'offline'
  /** Why saving has failed. */
  readonly error?: MarquetryError
}

/** A source that works offline. */
export interface OfflineSource extends Source {
  /** How things stand with the offline copy. */
  readonly status: ReadonlySignal<OfflineStatus>
}

/** How often a host that runs on the saved catalog looks for the server, since no event tells of its return. */
const lookEvery = 15_000

/** Whether no server has answered. A refusal, a missing file or a bad signature is an answer, and is not covered up. */
const isOutage = (error: unknown): boolean =>
  error instanceof MarquetryError &&
  error.code === 'download-failed' &&
  /could not be reached|answered 50[234]|broke off/.test(error.reason)

/**
 * Saves the shell, a source's catalog, its start-up modules and those marked `prefetch`, so that the application
 * starts when the server cannot be reached. The copy is used at no other time.
 */
export function offline(source: Source, { exclude = [], onError = console.warn }: OfflineOptions = {}): OfflineSource {
  const base = shellBase()
  const status = signal<OfflineStatus>({ state: 'idle' })
  /** The last reading from the server. */
  let latest: Reading | undefined
  let saving = Promise.resolve()
  let reported: string | undefined

  async function keep(reading: Reading): Promise<void> {
    if (reading !== latest) return
    try {
      if (!base)
        throw new MarquetryError(
          'offline-failed',
          'that takes a shell from "marquetry build", and is off under "marquetry dev".',
        )
      const worker = await registerWorker(base)
      await save(base, reading)
      worker.postMessage('saved')
      reported = undefined
      if (reading === latest) status.value = { state: 'saved' }
    } catch (cause) {
      const full = (cause as Error | undefined)?.name === 'QuotaExceededError'
      const what = `The application works online, but could not be saved for offline use${full ? ', for lack of space' : ''}`
      const error = failure('offline-failed', what, cause)
      if (reading === latest) status.value = { state: 'failed', error }
      // Apart from the queue, which a handler that throws must not stop.
      if (reported !== error.message) queueMicrotask(() => onError(error))
      reported = error.message
    }
  }

  async function savedCatalogs(outage: unknown): Promise<readonly CatalogFile[]> {
    // A host that has had a catalog from the server keeps it. The saved one may be older.
    const store = base && !latest ? await Store.open(base).catch(() => undefined) : undefined
    const snapshot = await store?.snapshot(source.name)
    if (!snapshot) throw outage
    for (const catalog of snapshot.catalogs) await (source as Rechecking)[recheck]?.(catalog)
    if (status.peek().state !== 'offline') status.value = { state: 'offline' }
    return snapshot.catalogs
  }

  return {
    name: source.name,
    status,
    async read(context) {
      const time = Date.now()
      let catalogs: readonly CatalogFile[]
      try {
        catalogs = [await source.read(context)].flat()
      } catch (error) {
        if (isOutage(error)) return savedCatalogs(error)
        throw error
      }
      const isNews = status.peek().state === 'failed' || !same(catalogs, latest?.catalogs)
      // What the host is about to refuse must not take the place of a good copy.
      if (isNews && !catalogs.some((catalog) => readCatalog(catalog, source.name).refused)) {
        const reading = (latest = { source: source.name, time, catalogs, exclude })
        status.value = { state: 'saving' }
        saving = saving.then(() => keep(reading))
      }
      return catalogs
    },
    watch(changed, signal) {
      const whenIn =
        (...states: OfflineStatus['state'][]) =>
        (): void => {
          if (states.includes(status.peek().state)) changed()
        }
      const timer = setInterval(whenIn('offline'), lookEvery)
      signal.addEventListener('abort', () => clearInterval(timer))
      globalThis.addEventListener?.('online', whenIn('offline', 'failed'), { signal })
      return source.watch?.(changed, signal)
    },
  }
}

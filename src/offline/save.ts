import type { CatalogFile, FileInfo } from '../catalog/entry.js'
import { isRecord } from '../catalog/fields.js'
import { same } from '../catalog/same.js'
import { MarquetryError } from '../scope/error.js'
import { integrityOf } from '../web/integrity.js'
import { download } from './download.js'
import { names } from './format.js'
import { Store } from './store.js'
import { wantedFiles } from './wanted-files.js'

/** Catalogs that a source has just given. */
export interface Reading {
  readonly source: string
  readonly time: number
  readonly catalogs: readonly CatalogFile[]
  /** The paths that are not the shell's, as the application gave them. */
  readonly exclude: readonly string[]
}

const lanes = 4
/** A snapshot that no visit has renewed for this long is of a source that the shell no longer has. */
const abandonedAfter = 90 * 86_400_000

async function shellFiles(base: string): Promise<[path: string, FileInfo][]> {
  const { bytes } = await download(`${base}shell.json`)
  const listing = await new Response(bytes).json().catch(() => undefined)
  if (listing?.format === 1 && isRecord(listing.files)) return Object.entries(listing.files as Record<string, FileInfo>)
  throw new MarquetryError(
    'invalid-catalog',
    `${base}shell.json is not a shell's list of files. Deploy all that the build wrote.`,
  )
}

/** Servers add to pages, so a page need not have its hash. But its import map names every script of its own build. */
function checkPage(url: string, html: string, shell: readonly [path: string, FileInfo][]): void {
  const eager = shell.filter(([path, { lazy }]) => !lazy && /^assets\/[^/]+\.js$/.test(path))
  if (eager.every(([path]) => html.includes(path))) return
  throw new MarquetryError(
    'integrity-mismatch',
    `${url} is of another build than shell.json. A deployment may be under way.`,
  )
}

/** Stores the shell's and the modules' files, and gives their keys by URL. */
async function keepFiles(store: Store, wanted: ReadonlyMap<string, FileInfo>): Promise<Map<string, string>> {
  const { base } = store
  const shell = await shellFiles(base)
  const present = await store.keys()
  const keys = new Map<string, string>()
  const keep = async (url: string, info: FileInfo, exact: boolean): Promise<void> => {
    let key = info.integrity && store.keyOf(url, info.integrity)
    if (!key || !present.has(key) || url === `${base}index.html`) {
      const { bytes, response } = await download(url, exact ? info : {})
      if (!key || !exact) key = store.keyOf(url, await integrityOf(bytes))
      if (url === `${base}index.html`) checkPage(url, new TextDecoder().decode(bytes), shell)
      await store.putFile(key, bytes, response)
    }
    keys.set(url, key)
  }
  const jobs = [
    // Files from public/, such as settings, are often changed on deployment.
    ...shell.map(
      ([path, info]) =>
        () =>
          keep(new URL(path, base).href, info, path.startsWith('assets/')),
    ),
    ...Array.from(
      wanted,
      ([url, info]) =>
        () =>
          keep(url, info, true),
    ),
  ].reverse()
  const failures: unknown[] = []
  const work = async (): Promise<void> => {
    while (jobs.length && !failures.length) await jobs.pop()!().catch((error) => failures.push(error))
  }
  await Promise.all(Array.from({ length: lanes }, work))
  if (failures.length) throw failures[0]
  return keys
}

async function saveTo(store: Store, { source, time, catalogs, exclude }: Reading): Promise<void> {
  const before = await store.snapshot(source)
  // Another page has saved a later reading while this one waited. A time in the future is from a wrong clock.
  if (before && before.time > time && before.time <= Date.now()) return
  const { wanted, others, aliases } = wantedFiles(catalogs, store.base)
  const keys = await keepFiles(store, wanted)
  const files = Object.fromEntries([
    ...others.map((url) => [url, null]),
    ...aliases.map(([alias, url]) => [alias, keys.get(url)]),
    ...keys,
  ])
  const unchanged =
    before && same(before.catalogs, catalogs) && same(Object.keys(before.files).sort(), Object.keys(files).sort())
  const earlier = unchanged ? before.earlier : (before?.files ?? {})
  const foreign = exclude.map((path) => new URL(path, store.base).href)
  await store.putSnapshot(source, { format: 1, time, catalogs, files, earlier, exclude: foreign })
}

/** Makes a reading what an offline start uses, once all of its files are kept. If this fails, the last one stands. */
export async function save(base: string, reading: Reading): Promise<void> {
  // One page's sweep must not take the files that another has not yet named in a snapshot.
  await navigator.locks.request(names.cache + base, async () => {
    const store = await Store.open(base)
    try {
      await saveTo(store, reading)
    } catch (error) {
      await store.sweep(0)
      throw error
    }
    await store.sweep(reading.time - abandonedAfter)
  })
}

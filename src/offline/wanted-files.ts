import { type CatalogFile, dependenciesOf, type Entry, type FileInfo } from '../catalog/entry.js'
import { isRecord } from '../catalog/fields.js'
import { readCatalog } from '../catalog/read-catalog.js'

/** The files that catalogs name. */
export interface CatalogFiles {
  /** Those to keep. */
  readonly wanted: Map<string, FileInfo>
  /** Those of the other modules. */
  readonly others: string[]
  /** Second URLs of wanted files, each with the first. */
  readonly aliases: [alias: string, url: string][]
}

/** A framed page is no file of ours: it may forbid being fetched, and then nothing at all could be kept. */
const filesOf = ({ entry, files, app }: Entry): [string, FileInfo][] =>
  entry === undefined || (isRecord(app) && app.kind === 'frame') ? [] : Object.entries({ [entry]: {}, ...files })

/** Start-up modules, those marked `prefetch`, and all that they need. Every version counts, since a pin may choose any. */
function wantedEntries(entries: readonly Entry[]): Set<Entry> {
  const providers = new Map<string, Entry[]>()
  for (const entry of entries) {
    for (const id of [`module ${entry.name}`, ...(entry.provides ?? []).map((id) => `contract ${id}`)]) {
      if (!providers.get(id)?.push(entry)) providers.set(id, [entry])
    }
  }
  const wanted = new Set(entries.filter(({ load, prefetch }) => load === 'startup' || prefetch === true))
  for (const entry of wanted) {
    const needs = [
      ...dependenciesOf(entry).map(([name]) => `module ${name}`),
      ...(entry.requires ?? []).map((id) => `contract ${id}`),
    ]
    for (const need of needs.flatMap((id) => providers.get(id) ?? [])) wanted.add(need)
  }
  return wanted
}

/** Sorts the files of catalogs into those to keep and the rest. */
export function wantedFiles(catalogs: readonly CatalogFile[], base: string): CatalogFiles {
  const entries = catalogs
    .flatMap((catalog) => readCatalog(catalog, '', catalog.url ?? base).listed)
    .map(({ entry }) => entry)
  const kept = [...wantedEntries(entries)].filter(({ entry = '' }) => /^https?:/.test(entry))
  // Code that runs before `start` looks for a file beside its entry, where the feed has a copy.
  const aliases = kept
    .filter(({ relocatable }) => relocatable)
    .flatMap((entry) =>
      filesOf(entry).map(([url]): [string, string] => [new URL(`./${url.replace(/.*\//, '')}`, entry.entry).href, url]),
    )
  return { wanted: new Map(kept.flatMap(filesOf)), others: entries.flatMap(filesOf).map(([url]) => url), aliases }
}

import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { CatalogFile } from '../catalog/entry.js'
import { isRecord } from '../catalog/fields.js'
import { errorOf } from '../catalog/problem.js'
import { readCatalog } from '../catalog/read-catalog.js'
import { compareVersions } from '../catalog/versions.js'
import { readCatalogJson } from '../readers/read-json.js'
import { MarquetryError, quote } from '../scope/error.js'
import { didYouMean } from '../scope/nearest.js'
import { unlessAbsent } from './disk.js'
import { type FeedEntry, type Move, readHistory, type Step } from './history.js'
import { catalogName, folderHolding, pathIn } from './layout.js'

/** A feed's catalog. Entries that were added by hand, and unknown fields, are kept. */
export interface FeedCatalog extends CatalogFile {
  /** The file of the last step. */
  readonly history?: string
}

/** A feed at one moment. */
export interface Feed {
  readonly folder: string
  /** The catalog's path. */
  readonly file: string
  /** The catalog as it was read; `undefined` in a new feed. */
  readonly bytes: Buffer | undefined
  readonly catalog: FeedCatalog
  readonly history: readonly Step[]
}

/** Reads a feed. A folder with no catalog is an empty feed. */
export async function readFeed(folder: string): Promise<Feed> {
  const file = join(folder, catalogName)
  const bytes = await unlessAbsent(readFile(file))
  const catalog: FeedCatalog = bytes ? readCatalogJson(bytes, file).catalog : { format: 1, modules: [] }
  const [problem] = readCatalog(catalog, file).problems
  if (problem) throw errorOf(problem)
  return { folder, file, bytes, catalog, history: await readHistory(folder, catalog.history) }
}

/** The error for a folder that should be a feed already. */
export function notAFeed(folder: string): MarquetryError {
  return new MarquetryError('invalid-feed', `${folder} is no feed: it has no ${catalogName}. Check --feed.`)
}

const entriesIn = (modules: readonly unknown[]): FeedEntry[] =>
  modules.flatMap((item) =>
    isRecord(item) && !item.modules ? [{ ...item, version: item.version ?? '0.0.0' }] : [],
  ) as FeedEntry[]

/** The entries that a catalog lists under a name, highest version first. Those inside groups are not a feed's to move. */
export function listedUnder({ modules }: CatalogFile, name: string): FeedEntry[] {
  return entriesIn(modules.filter((item) => isRecord(item) && item.name === name)).sort((a, b) =>
    compareVersions(b.version, a.version),
  )
}

/** The error for a name that a feed does not have. */
export function unknownModule({ folder, catalog }: Feed, name: string): MarquetryError {
  const names = entriesIn(catalog.modules).map((entry) => entry.name)
  const hint = didYouMean(name, names) || ' "marquetry history" shows what was published.'
  return new MarquetryError('unknown-module', `The feed ${folder} lists no module ${quote(name)}.${hint}`, {
    module: name,
  })
}

/** A catalog after some moves. A module keeps its place, since the order breaks ties. */
export function afterMoves(catalog: FeedCatalog, moves: readonly Move[]): FeedCatalog {
  let { modules } = catalog
  for (const { name, added, removed } of moves) {
    const isOwn = (item: unknown): item is FeedEntry => isRecord(item) && !item.modules && item.name === name
    const place = modules.findIndex(isOwn)
    modules = modules.filter(
      (item) => !isOwn(item) || !removed.some((old) => old.version === (item.version ?? '0.0.0')),
    )
    if (added) modules = modules.toSpliced(place < 0 ? modules.length : place, 0, added)
  }
  return { ...catalog, modules }
}

/** The paths in the feed that an entry names. */
export function pathsOf({ entry, files }: FeedEntry): string[] {
  return [...(entry ? [entry] : []), ...Object.keys(files ?? {})].flatMap((url) => pathIn(url) ?? [])
}

/** The folders of releases that an entry points into. */
export function foldersOf(entry: FeedEntry): string[] {
  return pathsOf(entry).flatMap((path) => folderHolding(path) ?? [])
}

/** The file of the last step that listed an entry, if it was not added by hand. */
export function stepThatListed({ history, catalog }: Feed, { name, version }: FeedEntry): string | undefined {
  const index = history.findLastIndex(({ moves }) =>
    moves.some((move) => move.name === name && move.added?.version === version),
  )
  return index < 0 ? undefined : (history[index + 1]?.previous ?? catalog.history)
}

import { join } from 'node:path'
import { compareVersions } from '../catalog/versions.js'
import { MarquetryError, quote } from '../scope/error.js'
import { changeFeed, type FeedOptions, type Outcome } from './change-feed.js'
import { checkMoves } from './check-moves.js'
import { exists } from './disk.js'
import { type Feed, listedUnder, pathsOf, unknownModule } from './feed.js'
import { type Move, movesOf, predecessorOf } from './history.js'
import { checkSigner } from './signing.js'

/** Options of `rollback`. */
export interface RollbackOptions extends FeedOptions {
  /** The version to go to, in place of the release before. */
  readonly to?: string | undefined
}

const noRelease = (name: string, reason: string): MarquetryError =>
  new MarquetryError('unknown-release', `Module ${quote(name)} ${reason}`, { module: name })

/** Undoes the latest release that is still listed. A version that was rolled back before is never gone back to. */
function undoLatest(feed: Feed, name: string): Move {
  const listed = listedUnder(feed.catalog, name)
  const moves = movesOf(feed.history, name)
  const age = (version: string): number => moves.findLastIndex((move) => move.added?.version === version)
  const [latest, ...others] = listed.sort((a, b) => age(b.version) - age(a.version))
  if (!latest) throw unknownModule(feed, name)
  const before = predecessorOf(moves, latest.version)
  if (!before && !others.length) {
    throw noRelease(
      name,
      `has no release before ${latest.version}. To take it out of the feed, use "marquetry unpublish".`,
    )
  }
  return {
    name,
    added: others.some(({ version }) => version === before?.version) ? undefined : before,
    removed: [latest],
  }
}

/** Makes a version the highest that is listed, which is the one that hosts take. */
function goTo(feed: Feed, name: string, version: string): Move {
  const listed = listedUnder(feed.catalog, name)
  const releases = [
    ...movesOf(feed.history, name).flatMap(({ added, removed }) => [...removed, added ?? []].flat()),
    ...listed,
  ]
  if (!releases.length) throw unknownModule(feed, name)
  const wanted = releases.findLast((entry) => entry.version === version)
  if (!wanted) {
    const versions = [...new Set(releases.map((entry) => entry.version))].join(', ')
    throw noRelease(name, `has no release ${quote(version)}. Name one of ${versions}.`)
  }
  const above = listed.filter((entry) => entry !== wanted && compareVersions(entry.version, version) >= 0)
  if (listed.includes(wanted)) return { name, removed: above }
  return { name, added: wanted, removed: above.length ? above : listed.slice(0, 1) }
}

/** Takes modules back to an earlier release in one step. It changes only the catalog. */
export function rollback(names: readonly string[], options: RollbackOptions): Promise<Outcome> {
  return changeFeed(options, async (feed) => {
    await checkSigner(feed.catalog, options.key, feed.file)
    const { to } = options
    const moves = Array.from(new Set(names), (name) =>
      to === undefined ? undoLatest(feed, name) : goTo(feed, name, to),
    ).filter(({ added, removed }) => added || removed.length)
    if (!moves.length) return { moves, notes: [`The feed is at ${to} already.`] }
    for (const { name, added } of moves) {
      for (const path of added ? pathsOf(added) : []) {
        if (await exists(join(feed.folder, path))) continue
        throw noRelease(
          name,
          `${added?.version} was pruned: ${path} is gone. Publish that build again first, or name another version with --to.`,
        )
      }
    }
    const notes = checkMoves(feed, moves, 'Name modules that need each other in one command.')
    await feed.commit('rollback', moves)
    return { moves, notes }
  })
}

/** Takes a module, or one of its versions, out of the catalog. Its files stay until they are pruned. */
export function unpublish(
  name: string,
  options: FeedOptions & { readonly version?: string | undefined },
): Promise<Outcome> {
  return changeFeed(options, async (feed) => {
    await checkSigner(feed.catalog, options.key, feed.file)
    const listed = listedUnder(feed.catalog, name)
    if (!listed.length) throw unknownModule(feed, name)
    const removed = listed.filter(({ version }) => version === (options.version ?? version))
    if (!removed.length) {
      throw noRelease(
        name,
        `is not listed as ${quote(options.version)}. Name one of ${listed.map(({ version }) => version).join(', ')}.`,
      )
    }
    const moves = [{ name, removed }]
    const notes = checkMoves(feed, moves, 'Unpublish or update the modules that need it first.')
    await feed.commit('unpublish', moves)
    return { moves, notes }
  })
}

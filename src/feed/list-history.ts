import { join } from 'node:path'
import { exists } from './disk.js'
import { foldersOf, listedUnder, notAFeed, readFeed, unknownModule } from './feed.js'
import type { Step } from './history.js'

/** What one step did to one module. */
export interface HistoryRow {
  readonly step: number
  readonly time: string
  readonly action: Step['action']
  readonly name: string | undefined
  /** The version that entered the catalog. */
  readonly added: string | undefined
  /** The versions that left it. */
  readonly removed: readonly string[]
  /** What has become of `added`: in the catalog, there to go back to, or gone. */
  readonly state: 'listed' | 'kept' | 'pruned' | undefined
}

/** A feed's history, or one module's, oldest first. It takes no lock. */
export async function listHistory(folder: string, only?: string): Promise<HistoryRow[]> {
  const feed = await readFeed(folder)
  if (!feed.bytes) throw notAFeed(folder)
  const rows: HistoryRow[] = []
  for (const { number: step, time, action, moves } of feed.history) {
    if (!moves.length && only === undefined) {
      rows.push({ step, time, action, name: undefined, added: undefined, removed: [], state: undefined })
    }
    for (const { name, added, removed } of moves.filter((move) => move.name === (only ?? move.name))) {
      let state: HistoryRow['state']
      if (added) {
        const present = await Promise.all([...new Set(foldersOf(added))].map((path) => exists(join(folder, path))))
        const listed = listedUnder(feed.catalog, name).some(({ version }) => version === added.version)
        state = listed ? 'listed' : present.every(Boolean) ? 'kept' : 'pruned'
      }
      rows.push({
        step,
        time,
        action,
        name,
        added: added?.version,
        removed: removed.map(({ version }) => version),
        state,
      })
    }
  }
  if (only !== undefined && !rows.length && !listedUnder(feed.catalog, only).length) throw unknownModule(feed, only)
  return rows
}

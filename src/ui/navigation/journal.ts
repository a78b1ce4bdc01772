import { same } from '../../catalog/same.js'
import type { Journal, JournalEntry } from './navigation.js'

const maxEntries = 100

/** A journal at `index`. With `aside`, the region shows something else, so that going back leads to that entry. */
export function journalAt(entries: readonly JournalEntry[], index: number, aside = false): Journal {
  return { entries, index, canGoBack: index >= (aside ? 0 : 1), canGoForward: index < entries.length - 1 }
}

/** The journal after a visit. The entries ahead are dropped, unless the visit is to where it already stands. */
export function visit({ entries, index }: Journal, entry: JournalEntry, replace?: boolean): Journal {
  if (same(entries[index], entry)) return journalAt(entries, index)
  if (replace && index >= 0) return journalAt(entries.with(index, entry), index)
  const next = [...entries.slice(0, index + 1), entry].slice(-maxEntries)
  return journalAt(next, next.length - 1)
}

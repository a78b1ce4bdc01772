import type { LoadMode } from '../catalog/entry.js'
import { nearest } from '../scope/nearest.js'

/** A word without its letter case, spaces, hyphens and underscores. */
export function fold(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '')
}

/** The load mode that a word stands for, in our spelling or in Prism's. */
export function loadModeOf(word: string): LoadMode | undefined {
  const folded = fold(word)
  return folded === 'ondemand'
    ? 'on-demand'
    : folded === 'startup' || folded === 'whenavailable'
      ? 'startup'
      : undefined
}

const letters = (word: string): string => [...fold(word)].sort().join('')

/** The known key that an unknown one is probably a slip for. */
export function intendedKey(key: string, known: readonly string[]): string | undefined {
  if (key.length > 40) return undefined
  // Two swapped letters count as two edits, which is too many for `nearest` in a word as short as "name".
  const match = known.find((name) => letters(name) === letters(key))
  if (match || key.length < 3) return match
  const near = nearest(key, known)
  // Unknown fields are allowed, so "title" must not be taken for "files": a slip seldom hits the first letter.
  return near && (fold(near)[0] === fold(key)[0] || fold(near).slice(1) === fold(key).slice(1)) ? near : undefined
}

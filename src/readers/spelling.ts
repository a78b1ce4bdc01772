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

/** Whether one letter added, dropped or changed turns one word into the other. */
function oneEditApart(a: string, b: string): boolean {
  let same = 0
  while (same < a.length && a[same] === b[same]) same++
  const [restA, restB] = [a.slice(same + 1), b.slice(same + 1)]
  return restA === restB || restA === b.slice(same) || restB === a.slice(same)
}

/** The known key that an unknown one is probably a slip for. */
export function intendedKey(key: string, known: readonly string[]): string | undefined {
  if (key.length > 40) return undefined
  const word = fold(key)
  const close = known.find((name) => letters(name) === letters(key) || oneEditApart(word, fold(name)))
  // Unknown fields are allowed, so "logo" must not be taken for "load": only a long word may be further off.
  if (close || word.length < 6) return close
  const near = nearest(key, known)
  return near && fold(near)[0] === word[0] ? near : undefined
}

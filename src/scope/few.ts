/** A set that is a plain list while it is small. Most stay so, and thousands of modules have several each. */
export type Few<T> = readonly T[] | Set<T>

/** The empty one. */
export const none: readonly never[] = []

/** The set with one more member. It may be the same object or a new one. */
export function including<T>(few: Few<T>, member: T): Few<T> {
  if (few instanceof Set) return few.add(member)
  return few.includes(member) ? few : few.length < 8 ? few.concat([member]) : new Set(few).add(member)
}

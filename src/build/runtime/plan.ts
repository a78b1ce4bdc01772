import type { FileInfo } from '../../catalog/entry.js'

/** One chunk of a built module. */
export interface ChunkPlan {
  /** The file with its code. The entry has none here, nor has a chunk that is only styles. */
  readonly script?: string | undefined
  /** The ids of the chunks, and the names of the libraries, that it imports statically. */
  readonly imports: readonly string[]
  /** Its stylesheets, in cascade order. */
  readonly styles: readonly string[]
}

/** What the entry of a built module knows of its other files. The entry's hash vouches for it. */
export interface Plan {
  /** The id of the entry's chunk. */
  readonly entry: string
  readonly chunks: Readonly<Record<string, ChunkPlan>>
  /** The scripts and stylesheets, by file name. */
  readonly files: Readonly<Record<string, FileInfo>>
}

/** A chunk and the chunks that it imports statically, each after those that it imports. */
export function closureOf(chunks: Plan['chunks'], id: string, seen: Set<string> = new Set()): string[] {
  if (seen.has(id) || !Object.hasOwn(chunks, id)) return []
  seen.add(id)
  return [...chunks[id]!.imports.flatMap((next) => closureOf(chunks, next, seen)), id]
}

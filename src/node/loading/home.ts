// A file can reach its neighbours unseen by the hooks, through `createRequire` or `fs`. All that tells of a change in
// those is the entry's `revision`.
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, sep } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type { FileEntry } from '../../host/loader.js'
import { contains, foldersAbove } from '../paths.js'
import { realUrl } from './locate.js'
import { type Home, isRemote } from './terms.js'

/** By folder, the revision that Node's own cache of `require` was filled from. */
const cached = new Map<string, string>()

/** Finds the folder that an entry's `revision` speaks for. If that has changed, `require` is made to forget its files. */
export function enterHome({ entry, revision }: FileEntry): Home | undefined {
  if (revision === undefined || isRemote(entry)) return undefined
  const path = fileURLToPath(realUrl(entry) ?? entry)
  const folder = foldersAbove(path).find((each) => existsSync(join(each, 'module.json'))) ?? dirname(path)
  if ((cached.get(folder) ?? revision) !== revision) {
    const { cache } = createRequire(path)
    // A native addon cannot be loaded twice.
    for (const file of Object.keys(cache)) if (contains(folder, file) && !file.endsWith('.node')) delete cache[file]
  }
  cached.set(folder, revision)
  return { url: pathToFileURL(join(folder, sep)).href, revision }
}

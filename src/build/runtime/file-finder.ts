import type { Entry, FileInfo } from '../../catalog/entry.js'
import type { Plan } from './plan.js'

/** A file of a module, and where it is. */
export interface Located extends FileInfo {
  readonly url: string
}

/** Knows where a built module's files are: beside its entry, until the catalog says where else. */
export interface FileFinder {
  find(name: string): Located
  /** Takes the URLs and hashes of a catalog's entry. */
  learn(entry: Entry): void
  /** Calls `moved` with the catalog's URL for the file at `url`, now and whenever that is learnt. */
  follow(url: string, moved: (url: string) => void): void
}

const nameIn = (url: string): string => new URL(url).pathname.replace(/.*\//, '')

/** Makes the finder for the module whose entry is at `base`. */
export function fileFinder(plan: Plan, base: string): FileFinder {
  const listed = new Map<string, Located>()
  const followers: (() => void)[] = []
  return {
    find: (name) => ({ ...plan.files[name], url: new URL(name, base).href, ...listed.get(name) }),
    learn({ files = {} }) {
      for (const [url, info] of Object.entries(files)) listed.set(nameIn(new URL(url, base).href), { ...info, url })
      for (const follower of followers) follower()
    },
    follow(url, moved) {
      const name = nameIn(new URL(url, base).href)
      const tell = (): unknown => listed.has(name) && moved(listed.get(name)!.url + new URL(url, base).hash)
      followers.push(tell)
      tell()
    },
  }
}

import type { Loader } from './loader.js'

/** What differs between a browser and Node. */
export interface Platform {
  /** The URL that relative paths in code resolve against. */
  readonly base: string | undefined
  /** Takes the entries that no custom loader does. */
  readonly loader: Loader
  /** The version of a library that the host shares, if it can be found out. */
  sharedVersion(library: string): string | undefined
  /** Follows a module's `start` across its awaits, where the runtime can. */
  readonly tracker?: {
    run<T>(token: object, task: () => T): T
    current(): object | undefined
  }
}

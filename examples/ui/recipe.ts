import type { Host } from 'marquetry'

/** The default export of each file in recipes/. */
export interface Recipe {
  readonly title: string
  /** What to try, in a sentence or two. */
  readonly summary: string
  /** Its place in the gallery. */
  readonly order: number
  /** Writes its markup into the stage, and starts a host of its own there. */
  run(stage: HTMLElement): Host | Promise<Host>
}

// A framed page and its host are deployed apart, so these messages can only ever be added to.

/** The query parameter that carries the key of a page that has no origin. */
export const keyParameter = 'marquetry-key'

/** The page's only message through `window`. It comes with the port that carries all the others. */
export interface Hello {
  readonly marquetry: 1
  readonly key: string | null
}

/** The host's first message on the port. */
export interface Welcome {
  readonly hears: readonly string[]
  readonly emits: readonly string[]
  readonly config: unknown
}

/** Every later message, in either direction. */
export interface Passed {
  readonly id: string
  readonly replay: boolean
  readonly payload: unknown
}

import { type ErrorCode, MarquetryError } from '../scope/error.js'

/** A place in a catalog: the file, and the keys that lead to a value in it. */
export interface Place {
  readonly file: string
  readonly path: readonly (string | number)[]
}

/** Something wrong with a catalog. An error fails the modules that it touches; a warning fails none. */
export interface Problem {
  readonly code: ErrorCode
  readonly severity: 'error' | 'warning'
  readonly message: string
  readonly module?: string | undefined
  /** The other modules that have a part in it. */
  readonly involves?: readonly string[] | undefined
  readonly place?: Place | undefined
}

/** A problem as something to throw or report. */
export function errorOf({ code, message, module }: Problem): MarquetryError {
  return new MarquetryError(code, message, { module })
}

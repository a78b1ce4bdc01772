import { MarquetryError } from '../../scope/error.js'
import type { Scope } from '../../scope/scope.js'
import { CurrentPlace, type Place } from './place.js'

/** The place of a host, for an extension that builds on `ui()`. */
export function requireUi(host: Scope, extension: string): Place {
  const place = host.find(CurrentPlace)
  if (place) return place
  throw new MarquetryError('invalid-argument', `${extension}() needs regions. Write use: [ui(), ${extension}()].`)
}

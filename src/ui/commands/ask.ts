import { untracked } from '@preact/signals-core'
import type { ErrorHandler } from '../../host/services.js'
import { failure, quote } from '../../scope/error.js'

/** Asks a module's condition. One that throws counts as false, so that it cannot break a menu for everyone. */
export type Ask = (condition: () => unknown) => boolean

/** Whose something is, for the middle of a sentence. */
export function ownerOf(module: string | undefined): string {
  return module === undefined ? 'the host' : `module ${quote(module)}`
}

/** Makes an {@link Ask} that reports a failure once, and not at every redraw. */
export function asking(what: string, module: string | undefined, report: ErrorHandler): Ask {
  let reported = false
  return (condition) => {
    try {
      return !!condition()
    } catch (cause) {
      const error = failure('handler-failed', `A condition of ${what} of ${ownerOf(module)} threw`, cause, module)
      if (!reported) untracked(() => report(error))
      reported = true
      return false
    }
  }
}

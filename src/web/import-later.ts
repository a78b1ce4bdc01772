import type { Later } from '../host/later-code.js'
import { reasonOf } from '../scope/error.js'
import { importAgain } from './import-again.js'

/** Fetches what a host needs only after its start. */
export async function importLater(signal: AbortSignal): Promise<Later> {
  try {
    return await import('../host/later.js')
  } catch (cause) {
    // Only the message tells what a bundler has called the file.
    const url = /dynamically imported module: (\S+)/.exec(reasonOf(cause))?.[1]
    const exports = url && (await importAgain(url, signal).catch(() => undefined))
    // Unbundled, the file that failed may be one that `later.js` imports.
    if (exports && 'explain' in exports && 'Updater' in exports) return exports as Later
    throw cause
  }
}

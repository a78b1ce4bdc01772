// A shell's build uses this file in place of `source.ts`. It also writes the script that sets `loaded`, and makes that
// a part of the page's own if the shell uses the extras.
import { signal } from '@preact/signals-core'
import type { Host } from '../../host/host.js'
import type { LoadContext } from '../../host/loader.js'
import { failure } from '../../scope/error.js'
import { importAgain, importMap } from '../../web/import-again.js'
import { watched } from '../../web/watched.js'
import type { Extras, ExtrasSource } from '../regions/extras.js'
import type { UiState } from '../regions/ui-state.js'
import { watch } from '../while-open.js'
import { extrasSpecifier } from './specifier.js'

const loaded = /* @__PURE__ */ signal<Extras>()

async function importExtras({ signal }: LoadContext): Promise<void> {
  try {
    await import(/* @vite-ignore */ extrasSpecifier)
  } catch (cause) {
    await importAgain(importMap().imports![extrasSpecifier]!, signal).catch(() => {
      throw failure('download-failed', 'The code for navigation, tabs and updates of views could not be loaded', cause)
    })
  }
}

async function load(): Promise<Extras> {
  if (!loaded.peek()) await watched('The download of the code for navigation', importExtras)
  return loaded.peek()!
}

/** Whether a view may give way to another, or only a navigation can show it: it names no region, or a full one. */
function areLikelyNeeded({ offers, regions }: UiState): boolean {
  const named = offers.value.filter(({ name }) => name)
  const viewsFor = (region: string): number => named.filter(({ meta }) => meta.region === region).length
  return (
    named.some(({ meta }) => meta.default || !meta.region) ||
    regions.value.some(({ mode, name }) => mode === 'single' && viewsFor(name) > 1)
  )
}

/** By the first navigation the network may be down, or a new deploy of the shell may have taken the file away. */
function anticipate(ui: UiState, host: Host): void {
  let isAsked = false
  watch(host, () => {
    if (isAsked || loaded.value || !areLikelyNeeded(ui)) return
    isAsked = true
    // A navigation tries again, and tells of a failure then.
    load().catch(() => {})
  })
}

/** Fetches the extras when they are needed. */
export const extrasSource: ExtrasSource = { loaded, load, anticipate }

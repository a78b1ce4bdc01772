import { signal, untracked } from '@preact/signals-core'
import { same } from '../../catalog/same.js'
import type { Extension, Host } from '../../host/host.js'
import { failure } from '../../scope/error.js'
import type { Place } from '../regions/place.js'
import type { RegionNode } from '../regions/region-node.js'
import { requireUi } from '../regions/require-ui.js'
import { watch } from '../regions/ui-state.js'
import type { JournalEntry, NavigationResult } from './navigation.js'
import { entryOf } from './navigator.js'
import { queryFormat, type UrlFormat, type UrlState } from './url-format.js'

/** Options of {@link urlSync}. */
export interface UrlSyncOptions {
  /** The regions to keep in the URL, outer before inner; `['main']` unless said. */
  readonly regions?: readonly string[] | undefined
  /** How they are written; in the query unless said. */
  readonly format?: UrlFormat | undefined
}

/** Keeps regions and the URL in step, for deep links, reload and the browser's Back button. It goes after `ui()`. */
export function urlSync({ regions = ['main'], format = queryFormat(regions) }: UrlSyncOptions = {}): Extension {
  return {
    setup(host) {
      const place = requireUi(host, 'urlSync')
      if (globalThis.history) new UrlSync(host, place, regions, format).start()
    },
  }
}

/** Whether a region shows what it would with no navigation. */
function showsDefault({ active, views }: RegionNode): boolean {
  return !active.value || (active.value.discovered && active.value === views.value.find((view) => view.discovered))
}

/** Makes a region show what the URL says. Going to a neighbour in the journal moves along it. */
async function show(region: RegionNode, entry: JournalEntry | undefined): Promise<NavigationResult['status']> {
  const { navigator, active } = region
  const open = active.peek()
  if (entry ? same(entry, entryOf(open)) : showsDefault(region)) {
    navigator.cancel()
    return 'done'
  }
  if (entry) {
    const { entries, index: at } = region.journal.peek()
    const index = [at, at - 1, at + 1].find((near) => same(entries[near], entry))
    return (await navigator.go({ ...entry, index })).status
  }
  const first = region.views.peek().find((view) => view.discovered)
  if (first) return (await first.activate()).status
  navigator.cancel()
  return (await open!.close()) ? 'done' : 'refused'
}

/** Where the present entry is in the browser's history, if this has marked it. */
const positionNow = (): number | undefined => history.state?.marquetry

class UrlSync {
  readonly #host: Host
  readonly #place: Place
  readonly #names: readonly string[]
  readonly #format: UrlFormat
  /** What the URL asks of regions that have not yet been told, because they or their views are still to come. */
  #due = new Map<string, JournalEntry | undefined>()
  /** Set while the regions are following the URL, which is then left alone. */
  readonly #following = signal<object>()
  /** The navigations that the history already accounts for. */
  readonly #counted = new WeakSet<object>()
  /** The views that have had their second try. One may be offered, and yet be out of a region's reach. */
  readonly #retried = new Set<string>()
  #position = 0
  #undoing = false

  constructor(host: Host, place: Place, names: readonly string[], format: UrlFormat) {
    this.#host = host
    this.#place = place
    this.#names = names
    this.#format = format
  }

  start(): void {
    this.#mark(positionNow() ?? 0)
    this.#due = new Map(this.#read().filter(([, entry]) => entry))
    addEventListener('popstate', () => this.#onPop(), { signal: this.#host.signal })
    watch(this.#host, () => {
      if (this.#following.value) return
      for (const name of this.#names) this.#reconsider(name)
      if (this.#names.some((name) => this.#ready(name))) untracked(() => this.#follow(0))
      else this.#guarded(() => this.#write())
    })
  }

  #onPop(): void {
    const from = this.#position
    // An entry with no mark is a new one, made by a link to a fragment.
    this.#mark(positionNow() ?? from + 1)
    this.#due = new Map(this.#read())
    this.#follow(this.#undoing ? 0 : from - this.#position)
    this.#undoing = false
  }

  /** Tells the regions what is due. If one refuses, the browser goes `undo` entries, to where it was. */
  async #follow(undo: number): Promise<void> {
    const turn = {}
    this.#following.value = turn
    for (const name of this.#names) {
      const region = this.#ready(name)
      if (!region) continue
      const entry = this.#due.get(name)
      this.#due.delete(name)
      const status = await show(region, entry)
      if (status === 'done') this.#counted.add(region.navigator.last ?? turn)
      if (this.#following.peek() !== turn || this.#host.signal.aborted) return
      if (undo && (status === 'refused' || status === 'failed')) {
        this.#undoing = true
        history.go(undo)
        return
      }
    }
    this.#following.value = undefined
  }

  #region(name: string): RegionNode | undefined {
    const [region, other] = this.#place.matches(name)
    return !other && region?.place.shown ? region : undefined
  }

  /** The region, if something is due to it and can be tried. A view that is unknown may come with a start-up module. */
  #ready(name: string): RegionNode | undefined {
    const region = this.#due.has(name) ? this.#region(name) : undefined
    const entry = this.#due.get(name)
    if (!region || !entry || this.#isOffered(entry.view)) return region
    const modules = this.#host.modules.value
    const coming = modules.some(
      ({ state, entry, timings }) => entry.load === 'startup' && state === 'idle' && !timings.requested,
    )
    return modules.length && !coming && !this.#place.ui.starting.value ? region : undefined
  }

  /** A link to a view that nobody had is followed once a module brings that view, as one that is mended does. */
  #reconsider(name: string): void {
    const { error, request } = this.#region(name)?.navigator.failed.value ?? {}
    if (error?.code !== 'unknown-view' || !this.#isOffered(request?.view)) return
    const entry = new Map(this.#read()).get(name)
    if (entry && entry.view === request?.view && !this.#retried.has(entry.view)) {
      this.#retried.add(entry.view)
      this.#due.set(name, entry)
    }
  }

  #isOffered(view: string | undefined): boolean {
    return this.#place.ui.offers.value.some(({ name }) => name === view)
  }

  #write(): void {
    const before = new Map(this.#read())
    const regions = new Map(this.#names.map((name) => [name, this.#region(name)]))
    let push = false
    for (const [name, region] of regions) {
      const last = region?.navigator.last
      if (!last || this.#counted.has(last)) continue
      this.#counted.add(last)
      if (last.fromView) this.#due.clear()
      this.#due.delete(name)
      // Filling an empty region is part of opening the page or the view around it, unless the user asked for it.
      push ||= !last.replace && (last.fromView || (!region.place.view && navigator.userActivation?.isActive))
    }
    const entryFor = (name: string, region: RegionNode | undefined): JournalEntry | undefined => {
      const entry = entryOf(region?.active.value)
      const unsettled = region?.navigator.failed.value || this.#place.ui.replacing.value.length
      if (this.#due.has(name) || unsettled) return before.get(name)
      if (!region || (showsDefault(region) && same(entry?.params ?? {}, {}))) return undefined
      return entry ?? before.get(name)
    }
    const state: UrlState = Object.fromEntries([...regions].map(([name, region]) => [name, entryFor(name, region)]))
    if (same(state, Object.fromEntries(before))) return
    const url = new URL(location.href)
    this.#format.write(state, url)
    if (url.href === location.href) return
    if (push) history.pushState({ marquetry: (this.#position = (positionNow() ?? this.#position) + 1) }, '', url)
    else history.replaceState(history.state, '', url)
  }

  #read(): [string, JournalEntry | undefined][] {
    const state = new Map(Object.entries(this.#guarded(() => this.#format.read(new URL(location.href))) ?? {}))
    return this.#names.map((name) => [name, state.get(name)])
  }

  #mark(position: number): void {
    this.#position = position
    if (positionNow() !== position) history.replaceState({ ...history.state, marquetry: position }, '')
  }

  #guarded<T>(work: () => T): T | undefined {
    try {
      return work()
    } catch (cause) {
      this.#place.ui.report(failure('url-failed', 'The URL could not be kept in step with the regions', cause))
      return undefined
    }
  }
}

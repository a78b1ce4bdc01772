import type { Journal, Params } from '../navigation/navigation.js'
import { type Caret, caretIn } from './caret.js'
import type { Registration } from './registration.js'
import type { ViewNode } from './view-node.js'

/** All that it takes to open a view again as it was. */
export interface SavedView {
  readonly registration: Registration
  readonly params: Params
  readonly state: unknown
  readonly discovered: boolean
  readonly sequence: number
  readonly used: number
  readonly active: boolean
  readonly caret: Caret | undefined
  readonly regions: ReadonlyMap<string, SavedRegion>
}

/** What an inner region held when the view around it went. */
export interface SavedRegion {
  readonly views: readonly SavedView[]
  readonly journal: Journal
  readonly chosen: boolean
  readonly seen: readonly Registration[]
  readonly dismissed: readonly Registration[]
}

/** Saves a view and those nested in it. `state` is what it hands on. */
export function save(view: ViewNode, state: unknown = view.handOver()): SavedView {
  const { registration, discovered, sequence, place } = view
  const regions = new Map(view.savedRegions)
  for (const region of place.ui.regions.peek()) {
    if (region.place !== place) continue
    const { waiting, seen, dismissed } = region.discovery
    const views = [...waiting.peek(), ...region.views.peek().map((inner) => save(inner))]
    regions.set(region.name, {
      views,
      journal: region.journal.peek(),
      chosen: region.chosen,
      seen: [...seen],
      dismissed: [...dismissed],
    })
  }
  const [params, used, active] = [view.params.peek(), view.used.peek(), view.active.peek()]
  const caret = view.drawnIn && caretIn(view.drawnIn)
  return { registration, params, state, discovered, sequence, used, active, caret, regions }
}

import type { Scope } from '../../scope/scope.js'
import { CurrentPlace, type Place } from '../regions/place.js'
import type { ViewNode } from '../regions/view-node.js'

/** The view that a registration is confined to; `undefined` for one that counts everywhere. */
export type Home = ViewNode | undefined

/** The nearest view around a scope that can be focused. A toolbar's commands belong to what is around the toolbar. */
export function homeOf(scope: Scope): Home {
  return scope.find(CurrentPlace)?.chain.find(({ view }) => view && !view.passive)?.view
}

/** The element of the nearest view around a place that has one. A region with no DOM gives its views none. */
export function elementAround(place: Place | undefined): HTMLElement | undefined {
  try {
    return place && (place.view?.element ?? elementAround(place.parent))
  } catch {
    return elementAround(place?.parent)
  }
}

const far = 1000

/** How near a home is to the one that asks: higher is nearer, and below zero is out of reach. */
function nearness(home: Home, asker: Home): number {
  if (!home) return 0
  const depth = home.place.chain.length
  if (asker?.place.isIn(home.place)) return far + depth
  if (!home.focused.value) return -1
  return asker && home.place.isIn(asker.place) ? far + depth : depth
}

/** The items that are in reach, nearest first and else in their order. */
export function byNearness<T>(items: readonly T[], home: (item: T) => Home, asker: Home): T[] {
  return items
    .map((item) => ({ item, near: nearness(home(item), asker) }))
    .filter(({ near }) => near >= 0)
    .sort((a, b) => b.near - a.near)
    .map(({ item }) => item)
}

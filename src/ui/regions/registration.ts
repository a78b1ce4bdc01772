import type { Offer, Scope } from '../../scope/scope.js'
import type { Place } from './place.js'
import type { View, ViewMeta } from './view.js'

/** One call of `Regions.add`. */
export interface Registration {
  readonly view: View
  /** The scope that added the view, and where that scope is. */
  readonly scope: Scope
  readonly place: Place
}

/** A view as the kernel lists it. */
export type ViewOffer = Offer<View, ViewMeta>

/** The registration travels in the offer's metadata, because a region must have it at once and `load()` is async. */
export const registrationKey: unique symbol = /* @__PURE__ */ Symbol.for('marquetry.registration')

/** The registrations behind offers. A view that is only declared has none. */
export function registrationsOf(offers: readonly ViewOffer[]): Registration[] {
  const behind = ({ meta }: ViewOffer): Registration | [] =>
    (meta as { [registrationKey]?: Registration })[registrationKey] ?? []
  return [...new Set(offers.flatMap(behind))]
}

/** Whether two registrations are the same view, perhaps from two versions of its module. */
export function alike(a: Registration, b: Registration): boolean {
  const { name, region } = a.view
  return a.scope.module === b.scope.module && name === b.view.name && (name !== undefined || region === b.view.region)
}

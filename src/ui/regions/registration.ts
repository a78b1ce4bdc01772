import type { Offer, Scope } from '../../scope/scope.js'
import type { Place } from './place.js'
import type { View, ViewMeta } from './view.js'

/** One call of `Regions.add`. */
export interface Registration {
  readonly view: View
  /** The scope that added the view, and where that scope is. */
  readonly scope: Scope
  readonly place: Place
  /** Its order and metadata as the kernel lists them, which adds what the catalog declares. */
  listed?: Pick<ViewOffer, 'order' | 'meta'>
}

/** A view as the kernel lists it. */
export type ViewOffer = Offer<View, ViewMeta>

/** The registration travels in the offer's metadata, because a region must have it at once and `load()` is async. */
export const registrationKey: unique symbol = /* @__PURE__ */ Symbol.for('marquetry.registration')

/** The registrations behind offers, each with its position. A view that is only declared has none. */
export function registrationsOf(offers: readonly ViewOffer[]): Map<Registration, number> {
  const found = new Map<Registration, number>()
  for (const { meta, order } of offers) {
    const registration = (meta as { [registrationKey]?: Registration })[registrationKey]
    if (!registration || found.has(registration)) continue
    registration.listed ??= { order, meta: Object.fromEntries(Object.entries(meta)) }
    found.set(registration, found.size)
  }
  return found
}

/** Whether two registrations are the same view, perhaps from two versions of its module. */
export function alike(a: Registration, b: Registration): boolean {
  const { name, region } = a.view
  return a.scope.module === b.scope.module && name === b.view.name && (name !== undefined || region === b.view.region)
}

// Child hosts may share their parent's regions, menus and keys. Each sees its own names first, then its parents' and
// its children's, and never those of a host beside it, so that several can run the same modules as sessions.
import type { Host } from '../host/host.js'
import type { HostScope } from '../host/host-scope.js'
import * as kernel from '../scope/internals.js'
import type { Offer, Scope } from '../scope/scope.js'

/** A host, and then the hosts around it. */
export type Lineage = readonly Host[]

/** The lineage of the host that a scope is in. */
export const hostsOf = (scope: Scope): Lineage => kernel.hostsOf(scope) as Host[]

/** The lineage of the host that an offer comes from. */
export const hostsOfOffer = (offer: Offer<unknown, object>): Lineage => kernel.hostsOfOffer(offer) as Host[]

/** Whether two hosts are the same, or one is inside the other. */
export function areRelated(a: Lineage, b: Lineage): boolean {
  return a.includes(b[0]!) || b.includes(a[0]!)
}

/** How much a host is the asker's own: most if it is that, less if it is around it, and 0 if it is neither. */
export function ownness(hosts: Lineage, asker: Lineage): number {
  return asker.includes(hosts[0]!) ? hosts.length : 0
}

/** Whether a host's start has ended. An effect that asks runs again when it does. */
export function hasStarted(host: Host): boolean {
  return (host as HostScope).phase.value === 'started'
}

/** Whether a host has start-up modules on their way. An effect that asks runs again when that may have changed. */
export function isStarting(host: Host): boolean {
  return (host as HostScope).isStarting()
}

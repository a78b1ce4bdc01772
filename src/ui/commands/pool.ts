import { computed, type ReadonlySignal } from '@preact/signals-core'
import type { Host } from '../../host/host.js'
import type { Meta } from '../../scope/contract.js'
import type { Offer, Release, Scope } from '../../scope/scope.js'

/** One offer of a contract whose values must be at hand without waiting. */
export interface Pooled<T> {
  readonly host: Host
  readonly offer: Offer<unknown>
  /** What was registered. An offer that the catalog only declares has none. */
  readonly value: T | undefined
}

const valueKey = /* @__PURE__ */ Symbol.for('marquetry.value')

/** Offers a value to the whole host. It travels in the metadata too, because `load()` is async. */
export function contribute(scope: Scope, id: string, name: string | undefined, value: object, meta?: Meta): Release {
  return scope.provideValue({ id }, value, { name, private: false, meta: { ...meta, [valueKey]: value } })
}

/** The value that `contribute` put in an offer. */
export function valueIn<T>({ meta }: Offer<unknown>): T | undefined {
  return (meta as { [valueKey]?: T })[valueKey]
}

/** The offers of a host and of the child hosts that share its page. Nothing is listed until it is read. */
export function pool<T>(hosts: ReadonlySignal<readonly Host[]>, id: string): ReadonlySignal<readonly Pooled<T>[]> {
  const lists = computed(() => hosts.value.map((host) => ({ host, offers: host.offers<unknown, Meta>({ id }) })))
  return computed(() => {
    // A child host lists its parent's offers too.
    const found = new Map<unknown, Pooled<T>>()
    for (const { host, offers } of lists.value) {
      for (const offer of offers.value) {
        const value = valueIn<T>(offer)
        if (!found.has(value ?? offer.meta)) found.set(value ?? offer.meta, { host, offer, value })
      }
    }
    return [...found.values()]
  })
}

/** Gathers items under each of their keys, in order. */
export function groupBy<T, K>(items: Iterable<T>, keysOf: (item: T) => readonly K[]): Map<K, T[]> {
  const groups = new Map<K, T[]>()
  for (const item of items) {
    for (const key of keysOf(item)) {
      if (!groups.has(key)) groups.set(key, [])
      groups.get(key)!.push(item)
    }
  }
  return groups
}

/** A field that takes one string or several, as a list. Anything else, which a catalog may hold, is left out. */
export function listOf(field: unknown): string[] {
  return [field].flat().filter((item) => typeof item === 'string')
}

import { computed, type ReadonlySignal } from '@preact/signals-core'
import type { Meta } from './contract.js'
import { MarquetryError, quote } from './error.js'
import { decorated, decoratorsOf, everyOf, ringsOf } from './lookup.js'
import type { Provider } from './provider.js'
import type { Declaration } from './runtime.js'
import type { Offer } from './scope.js'
import type { ScopeNode } from './scope-node.js'

const keyOf = (module: string | undefined, name: string | undefined): string => JSON.stringify([module, name])

/** The live offers of a contract. An offer keeps its identity for as long as it is listed. */
export function offersOf(id: string, asker: ScopeNode): ReadonlySignal<readonly Offer<unknown>[]> {
  const known = new WeakMap<Provider | Declaration, Offer<unknown>>()
  const providers = (): Provider[] => everyOf(ringsOf(id, asker, false))
  const build = (
    provider: Provider | undefined,
    module: string | undefined,
    name: string | undefined,
    remedy = '',
  ): unknown => {
    if (provider && !provider.closed) {
      return asker.runtime.builder.resolve(decorated(provider, decoratorsOf(id, asker)), asker)
    }
    const reason = `Module ${quote(module)} does not provide ${quote(id)} named ${quote(name)}, or no longer.${remedy}`
    throw new MarquetryError('missing-provider', reason, { module })
  }
  const provided = (provider: Provider, declared: Declaration | undefined, scope = asker): Offer<unknown> => {
    const { module } = provider.unit
    const { name, meta, order = declared?.order ?? 0 } = provider.traits
    // What the catalog declares can still be had after its module has been unloaded or replaced.
    const load = async (): Promise<unknown> =>
      provider.closed && declared ? promised(declared, scope).load() : build(provider, module, name)
    return { name, module, order, meta: { ...declared?.meta, ...meta } as Meta, provided: true, load }
  }
  const promised = ({ name, module, order, meta }: Declaration, scope: ScopeNode): Offer<unknown> => {
    const load = async (): Promise<unknown> => {
      await scope.runtime.catalog?.load(module, scope)
      const provider = providers().find(({ unit, traits }) => unit.module === module && traits.name === name)
      return build(provider, module, name, ' Its start() must provide what it contributes.')
    }
    return { name, module, order, meta, provided: false, load }
  }

  let last: Offer<unknown>[] = []
  return computed(() => {
    const ranked: [Offer<unknown>, number][] = []
    const list = (key: Provider | Declaration, rank: number, make: () => Offer<unknown>): void => {
      if (!known.has(key)) known.set(key, make())
      ranked.push([known.get(key)!, rank])
    }
    const declarations = new Map<Declaration, ScopeNode>()
    const byKey = new Map<string, Declaration[]>()
    for (let scope: ScopeNode | undefined = asker; scope; scope = scope.runtime.parent) {
      scope.runtime.slot(id).observe()
      for (const declared of scope.runtime.catalog?.declared(id) ?? []) {
        const key = keyOf(declared.module, declared.name)
        declarations.set(declared, scope)
        byKey.set(key, [...(byKey.get(key) ?? []), declared])
      }
    }
    for (const provider of providers()) {
      const declared = byKey.get(keyOf(provider.unit.module, provider.traits.name))?.shift()
      const scope = declared && declarations.get(declared)
      if (declared) declarations.delete(declared)
      list(provider, provider.unit.rank, () => provided(provider, declared, scope))
    }
    for (const [declared, scope] of declarations) list(declared, declared.rank, () => promised(declared, scope))
    const next = ranked.sort((a, b) => a[0].order - b[0].order || a[1] - b[1]).map(([offer]) => offer)
    // An unchanged list wakes nobody, so a module that starts out of sight goes unnoticed.
    if (next.length !== last.length || next.some((offer, index) => offer !== last[index])) last = next
    return last
  })
}

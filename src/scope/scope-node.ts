import type { ReadonlySignal } from '@preact/signals-core'
import type { Instance } from './builder.js'
import type { Contract, EventType } from './contract.js'
import { MarquetryError, quote } from './error.js'
import { candidatesOf, decorated, decoratorsOf, everyOf, lookupError, ringsOf } from './lookup.js'
import { offersOf } from './offers.js'
import { Owner } from './owner.js'
import { Provider, type ProviderTraits } from './provider.js'
import type { Runtime } from './runtime.js'
import type {
  DecorateOptions,
  Factory,
  Offer,
  Release,
  Scope,
  ScopeOptions,
  SubscribeOptions,
  ValueOptions,
} from './scope.js'
import type { Unit } from './unit.js'

const lifetimes = [undefined, 'singleton', 'scoped', 'transient']
let lastId = 0

/** The implementation of {@link Scope}. One with no parent is the root scope of a module or a host. */
export class ScopeNode extends Owner implements Scope {
  readonly id: number = ++lastId
  readonly runtime: Runtime
  readonly module: string | undefined
  readonly parent: ScopeNode | undefined
  readonly within: ScopeNode | undefined
  /** Private providers, by contract. */
  locals: Map<string, Set<Provider>> | undefined
  /** What scoped providers have built for this scope. */
  instances: WeakMap<Provider, Instance> | undefined
  #abort: AbortController | undefined

  constructor(unit: Unit, parent?: ScopeNode, within?: ScopeNode) {
    super(unit)
    this.runtime = unit.runtime
    this.module = unit.module
    this.parent = parent
    this.within = within
    if (parent) this.endWith(parent)
    else {
      unit.root = this
      unit.sequence = this.id
    }
    if (within) this.endWith(within)
  }

  get signal(): AbortSignal {
    this.#abort ??= new AbortController()
    if (this.closed) this.#abort.abort()
    return this.#abort.signal
  }

  provide(contract: Contract<unknown, object>, factory: Factory<unknown>, options?: ProviderTraits): Release {
    const id = contract?.id
    if (typeof id !== 'string' || typeof factory !== 'function' || !lifetimes.includes(options?.lifetime)) {
      const reason = `${this.unit.label} cannot provide ${quote(id)}: it takes a contract, a factory function, and a lifetime of singleton, scoped or transient. For a ready value, use provideValue().`
      throw new MarquetryError('invalid-argument', reason, { module: this.module })
    }
    const { runtime, unit } = this
    const slot = runtime.slot(id)
    const hidden = options?.private ?? !!this.parent
    const provider = new Provider(this, id, factory, { ...options, private: hidden })
    // A module's private providers are listed in the slot too, so that an error can point at them.
    const homes = [...(hidden ? [this.#localsOf(id)] : []), ...(hidden && this.parent ? [] : [slot.providers])]
    const change = (how: 'add' | 'delete'): void =>
      runtime.atomically(() => {
        for (const home of homes) home[how](provider)
        slot.touch()
      })
    if (!provider.endWith(this).closed) {
      unit.slots.add(slot)
      provider.own(() => change('delete'))
      change('add')
    }
    return () => void provider.end()
  }

  provideValue(contract: Contract<unknown, object>, value: unknown, options?: ValueOptions<object>): Release {
    this.runtime.builder.exempt(value)
    return this.provide(contract, () => value, { ...options, lifetime: 'singleton', borrows: true })
  }

  decorate<T>(contract: Contract<T, object>, wrap: (inner: T, scope: Scope) => T, options?: DecorateOptions): Release {
    return this.provide(contract, () => wrap, { ...options, decorates: true })
  }

  get<T>({ id }: Contract<T, object>, name?: string): T {
    const { runtime } = this
    const slot = runtime.slots.get(id)
    const via = this.#via()
    const viaId = via ? via.id : 0
    const known = slot?.asker === this.id && slot.via === viaId && name === undefined && !this.ended
    return runtime.builder.resolve(known ? slot.hit! : this.#choose(id, name, via), this) as T
  }

  find<T>({ id }: Contract<T, object>, name?: string): T | undefined {
    const first = candidatesOf(this.#rings(id, false, this.#via()), name).slice(0, 1)
    return this.#values<T>(id, first)[0]
  }

  all<T>({ id }: Contract<T, object>): T[] {
    return this.#values(id, everyOf(this.#rings(id, false, this.#via())))
  }

  offers<T, M extends object>({ id }: Contract<T, M>): ReadonlySignal<readonly Offer<T, M>[]> {
    this.unit.uses.add(id)
    return offersOf(id, this) as ReadonlySignal<readonly Offer<T, M>[]>
  }

  on<T>(event: EventType<T>, handler: (payload: T) => unknown, options?: SubscribeOptions<T>): Release {
    const filter = options?.filter
    const filtered = filter ? (payload: T) => filter(payload) && handler(payload) : handler
    const releases: Release[] = []
    // A child host hears its parent's events and keeps its own to itself. The kernel's are about one host only.
    const inherited = !event.id.startsWith('marquetry.')
    for (
      let runtime: Runtime | undefined = this.runtime;
      runtime;
      runtime = inherited ? runtime.parent?.runtime : undefined
    ) {
      releases.push(runtime.events.on(event, filtered as (payload: unknown) => unknown, this))
    }
    return () => {
      for (const release of releases) release()
    }
  }

  emit(event: EventType<unknown>, payload?: unknown): Promise<void> {
    return this.runtime.events.emit(event, payload, this.unit)
  }

  scope(options?: ScopeOptions): Scope {
    return new ScopeNode(this.unit, this, options?.within as ScopeNode | undefined)
  }

  async dispose(): Promise<void> {
    await this.end()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose()
  }

  /** Silences this scope and all inside it at once, however long their clean-up then takes. */
  override close(): void {
    if (this.closed) return
    super.close()
    for (const child of this.children()) if (child instanceof ScopeNode) child.close()
    this.#abort?.abort()
  }

  #localsOf(id: string): Set<Provider> {
    this.locals ??= new Map()
    if (!this.locals.has(id)) this.locals.set(id, new Set())
    return this.locals.get(id)!
  }

  #via(): ScopeNode | undefined {
    const { current } = this.runtime.builder
    return current && current.unit !== this.unit && current.building === this ? current.scope : undefined
  }

  #rings(id: string, strict: boolean, via: ScopeNode | undefined): Provider[][] {
    ;(via ?? this).unit.uses.add(id)
    return ringsOf(id, this, strict, via)
  }

  #choose(id: string, name: string | undefined, via: ScopeNode | undefined): Provider {
    if (this.ended) {
      const reason = `${this.unit.label} asked a disposed scope for ${quote(id)}. Stop work when the scope's signal aborts.`
      throw new MarquetryError('disposed', reason, { module: this.module })
    }
    const found = candidatesOf(this.#rings(id, true, via), name)
    if (found.length !== 1) throw lookupError(id, name, this, found)
    const provider = decorated(found[0]!, decoratorsOf(id, this))
    // Another host does not tell this one's slots of its changes, so answers that may involve one are not kept.
    if (name === undefined && !this.runtime.parent && !this.#spansHosts()) {
      const slot = this.runtime.slot(id)
      slot.hit = provider
      slot.asker = this.id
      slot.via = via ? via.id : 0
    }
    return provider
  }

  #spansHosts(): boolean {
    const { within, parent, runtime } = this
    return [within, parent].some((outer) => outer && (outer.runtime !== runtime || outer.#spansHosts()))
  }

  #values<T>(id: string, providers: Provider[]): T[] {
    if (this.ended || !providers.length) return []
    const decorators = decoratorsOf(id, this)
    return providers.map((provider) => this.runtime.builder.resolve(decorated(provider, decorators), this) as T)
  }
}

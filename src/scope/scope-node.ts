import type { ReadonlySignal } from '@preact/signals-core'
import type { Instance } from './builder.js'
import { type Contract, type EventType, idOf } from './contract.js'
import { MarquetryError, quote } from './error.js'
import { candidatesOf, decorated, decoratorsOf, everyOf, lookupError, ringsOf } from './lookup.js'
import { offersOf } from './offers.js'
import { Owner } from './owner.js'
import { Provider, type ProviderTraits, type Slot } from './provider.js'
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
const plain = {}
const nothing = (): void => {}
let lastId = 0

/** The implementation of {@link Scope}. One with no parent is the root scope of a module or a host. */
export class ScopeNode extends Owner implements Scope {
  /** Changes when the scope closes, so that no answer that was kept for it holds. */
  id: number = ++lastId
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

  provide(contract: Contract<unknown, object>, factory: Factory<unknown>, options: ProviderTraits = plain): Release {
    return this.#list(this.#provider(contract, factory, options))
  }

  provideValue(contract: Contract<unknown, object>, value: unknown, options: ValueOptions<object> = plain): Release {
    const provider = this.#provider(contract, nothing, options)
    provider.instance = provider
    provider.value = value
    this.runtime.builder.exempt(value)
    return this.#list(provider)
  }

  decorate<T>(contract: Contract<T, object>, wrap: (inner: T, scope: Scope) => T, options?: DecorateOptions): Release {
    return this.provide(contract, () => wrap, { ...options, decorates: true })
  }

  get<T>(contract: Contract<T, object>, name?: string): T {
    const { builder, hinted } = this.runtime
    const slot = hinted[contract?.['~hint'] ?? 0]
    // The quick way: the same scope asks for the same contract as last time.
    const known =
      slot !== undefined &&
      slot.asker === this.id &&
      slot.id === contract?.id &&
      builder.lentTo === 0 &&
      name === undefined
    return builder.resolve(known ? slot.hit! : this.#choose(contract, name), this) as T
  }

  find<T>(contract: Contract<T, object>, name?: string): T | undefined {
    const id = idOf(contract)
    const first = candidatesOf(this.#rings(id, false, this.#via()), name).slice(0, 1)
    return this.#values<T>(id, first)[0]
  }

  all<T>(contract: Contract<T, object>): T[] {
    const id = idOf(contract)
    return this.#values(id, everyOf(this.#rings(id, false, this.#via())))
  }

  offers<T, M extends object>(contract: Contract<T, M>): ReadonlySignal<readonly Offer<T, M>[]> {
    const id = idOf(contract)
    this.unit.use(id)
    return offersOf(id, this) as ReadonlySignal<readonly Offer<T, M>[]>
  }

  on<T>(event: EventType<T>, handler: (payload: T) => unknown, options?: SubscribeOptions<T>): Release {
    const filter = options?.filter
    const filtered = filter ? (payload: T) => filter(payload) && handler(payload) : handler
    const releases: Release[] = []
    // A child host hears its parent's events and keeps its own to itself. The kernel's are about one host only.
    const inherited = !idOf(event).startsWith('marquetry.')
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
    this.id = ++lastId
    for (const child of this.children()) if (child instanceof ScopeNode) child.close()
    this.#abort?.abort()
  }

  #provider(contract: Contract<unknown, object>, factory: Factory<unknown>, traits: ProviderTraits): Provider {
    const id = contract?.id
    if (typeof id === 'string' && typeof factory === 'function' && lifetimes.includes(traits.lifetime)) {
      return new Provider(this, id, factory, traits)
    }
    const reason = `${this.unit.label} cannot provide ${quote(id)}: it takes a contract, a factory function, and a lifetime of singleton, scoped or transient. For a ready value, use provideValue().`
    throw new MarquetryError('invalid-argument', reason, { module: this.module })
  }

  #list(provider: Provider): Release {
    if (!provider.endWith(this).closed) provider.list()
    return () => void provider.end()
  }

  #via(): ScopeNode | undefined {
    const { stack, depth, lentTo } = this.runtime.builder
    return lentTo === this.id ? stack[depth - 1]!.scope : undefined
  }

  #rings(id: string, strict: boolean, via: ScopeNode | undefined): Provider[][] {
    ;(via ?? this).unit.use(id)
    return ringsOf(id, this, strict, via)
  }

  #choose(contract: Contract<unknown, object>, name: string | undefined): Provider {
    const id = idOf(contract)
    const { runtime } = this
    if (this.ended) {
      const reason = `${this.unit.label} asked a disposed scope for ${quote(id)}. Stop work when the scope's signal aborts.`
      throw new MarquetryError('disposed', reason, { module: this.module })
    }
    const slot = runtime.slot(id)
    const via = this.#via()
    runtime.hinted[contract['~hint'] ?? 0] = slot
    if (name === undefined && (via ? slot.lentTo === this.id && slot.via === via.id : slot.asker === this.id))
      return slot.hit!
    let provider = name === undefined && !via ? this.#onlyOne(slot) : undefined
    if (!provider) {
      const found = candidatesOf(this.#rings(id, true, via), name)
      if (found.length !== 1) throw lookupError(contract, name, this, found)
      provider = decorated(found[0]!, decoratorsOf(id, this))
    }
    // Another host does not tell this one's slots of its changes, so answers that may involve one are not kept.
    if (name === undefined && !this.closed && !runtime.parent && !this.#spansHosts()) {
      slot.hit = provider
      slot.asker = via ? 0 : this.id
      slot.lentTo = via ? this.id : 0
      slot.via = via ? via.id : 0
    }
    return provider
  }

  /** The usual case, which needs no search: a module or the host asks for what has a single provider. */
  #onlyOne({ id, providers }: Slot): Provider | undefined {
    const only = providers.size === 1 && !this.parent && !this.runtime.parent && providers.values().next().value
    if (!only || only.hidden || only.traits.decorates || !this.unit.reaches(only.unit)) return undefined
    this.unit.use(id)
    return only
  }

  #spansHosts(): boolean {
    const { within, parent, runtime } = this
    return !!parent && [within, parent].some((outer) => outer && (outer.runtime !== runtime || outer.#spansHosts()))
  }

  #values<T>(id: string, providers: Provider[]): T[] {
    if (this.ended || !providers.length) return []
    const decorators = decoratorsOf(id, this)
    return providers.map((provider) => this.runtime.builder.resolve(decorated(provider, decorators), this) as T)
  }
}

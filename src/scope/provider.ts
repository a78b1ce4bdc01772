import { type Signal, signal } from '@preact/signals-core'
import type { Instance } from './builder.js'
import { quote } from './error.js'
import { including } from './few.js'
import { Owner } from './owner.js'
import type { Factory, Lifetime, ProvideOptions } from './scope.js'
import type { ScopeNode } from './scope-node.js'

/** A provider's options, and the kinds that only the kernel can ask for. */
export interface ProviderTraits extends ProvideOptions<object> {
  /** The factory gives a function that wraps the other providers of the contract. */
  decorates?: boolean
  /** What the factory gives is not its own to dispose. */
  borrows?: boolean
  /** The provider that this one is a decorated form of. */
  inner?: Provider
}

/** One registration. It owns the instances built from it, so they end when it is withdrawn. */
export class Provider extends Owner {
  readonly scope: ScopeNode
  readonly id: string
  readonly factory: Factory<unknown>
  readonly traits: ProviderTraits
  readonly lifetime: Lifetime
  readonly hidden: boolean
  /** The value of a singleton, once built. */
  instance: Instance | undefined
  /** The value of a provider that was given one, and so is its own instance. */
  value: unknown
  /** The id of the scope that the factory is running with right now, or 0. */
  building = 0
  /** This provider as each decorator wraps it. */
  decorated: WeakMap<Provider, Provider> | undefined

  constructor(scope: ScopeNode, id: string, factory: Factory<unknown>, traits: ProviderTraits) {
    super(scope.unit)
    this.scope = scope
    this.id = id
    this.factory = factory
    this.traits = traits
    this.lifetime = traits.lifetime ?? 'singleton'
    this.hidden = traits.private ?? !!scope.parent
  }

  /** Puts it where lookups find it. Closing takes it out again. */
  list(): void {
    const { scope, id, hidden, unit } = this
    const slot = scope.runtime.slot(id)
    const how = this.closed ? 'delete' : 'add'
    if (hidden && !scope.locals?.has(id)) (scope.locals ??= new Map()).set(id, new Set())
    if (hidden) scope.locals!.get(id)![how](this)
    // A module's private providers are listed in the slot too, so that an error can point at them.
    if (!hidden || !scope.parent) slot.providers[how](this)
    unit.slots = including(unit.slots, slot)
    if (slot.observed) scope.runtime.atomically(() => slot.touch())
    else slot.touch()
  }

  override close(): void {
    super.close()
    this.value = undefined
    if (!this.traits.inner) this.list()
  }

  /** Who provides it, for the middle of a sentence. */
  get origin(): string {
    const { module } = this.unit
    const { name } = this.traits
    return (module === undefined ? 'the host' : quote(module)) + (name === undefined ? '' : ` (named ${quote(name)})`)
  }
}

/** The providers of one contract that are not confined to a child scope. */
export class Slot {
  readonly id: string
  readonly providers: Set<Provider> = new Set()
  /** The last answer to `get`, and for whom. Scopes are held by number, so that a disposed one is not kept. */
  hit: Provider | undefined
  asker = 0
  /** In place of `asker`, if the factory of the scope `via`, in another module, was asking through it. */
  lentTo = 0
  via = 0
  #version: Signal<number> | undefined

  constructor(id: string) {
    this.id = id
  }

  /** Whether a change can run observers. */
  get observed(): boolean {
    return this.#version !== undefined
  }

  /** Makes the running computation depend on this slot. */
  observe(): number {
    this.#version ??= signal(0)
    return this.#version.value
  }

  /** Says that the answers for this contract may have changed. */
  touch(): void {
    this.hit = undefined
    this.asker = this.lentTo = 0
    if (this.#version) this.#version.value = this.#version.peek() + 1
  }
}

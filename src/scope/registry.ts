import { type Signal, signal } from '@preact/signals-core'
import type { Provider } from './provider.js'
import { excluding, including, membersOf, type SmallSet } from './small-set.js'

type Listeners = Set<(id: string) => void>

/** The providers of one contract that are not confined to a child scope, and the last answer that `get` gave. */
export class ProviderList {
  readonly id: string
  providers: SmallSet<Provider>
  /** The last answer. The scopes that it was for are held by id, so that a disposed one is not kept. */
  answer: Provider | undefined
  /** The scope that the answer was for, if no other module's factory was asking through it; else 0. */
  directAsker = 0
  #asker = 0
  #factoryHome = 0
  #version: Signal<number> | undefined
  #decorators: ProviderList | undefined
  readonly #listeners: Listeners

  constructor(id: string, listeners: Listeners) {
    this.id = id
    this.#listeners = listeners
  }

  /** Whether a change can run observers. */
  get observed(): boolean {
    return this.#version !== undefined
  }

  /** The decorators among its providers. That list changes only with them, and not with each provider. */
  get decorators(): ProviderList {
    this.#decorators ??= new ProviderList(this.id, new Set())
    return this.#decorators
  }

  /** Follows the visibility of a new provider's module. The provider becomes a member only if it `isListed`. */
  enter(provider: Provider, isListed: boolean): void {
    if (isListed) this.providers = including(this.providers, provider)
    provider.scope.visibility.watch(this)
  }

  /** Makes the running computation depend on this list. */
  observe(): number {
    this.#version ??= signal(0)
    return this.#version.value
  }

  /** Keeps an answer until the list changes. `factoryHome` is 0 unless another module's factory is asking. */
  remember(answer: Provider, asker: number, factoryHome: number): void {
    this.answer = answer
    this.directAsker = factoryHome ? 0 : asker
    this.#asker = asker
    this.#factoryHome = factoryHome
  }

  /** The last answer, if it was for the same question. */
  recall(asker: number, factoryHome: number): Provider | undefined {
    return this.#asker === asker && this.#factoryHome === factoryHome ? this.answer : undefined
  }

  /** Says that the modules' places in the catalog have changed, which order providers and decorators alike. */
  reordered(): void {
    this.changed()
    this.#decorators?.changed()
  }

  /** Says that the answers for this contract may have changed. */
  changed(): void {
    this.answer = undefined
    this.directAsker = 0
    if (this.#version) this.#version.value = this.#version.peek() + 1
    if (!this.#listeners.size) return
    for (const listener of this.#listeners) listener(this.id)
  }
}

/** The providers of one host, by contract. It lists them whether or not anyone can see them yet. */
export class Registry {
  readonly lists: Map<string, ProviderList> = new Map()
  /** Told, in the midst of a change, of each contract whose providers or declared offers may now be others. */
  readonly listeners: Listeners = new Set()
  readonly #atomically: (change: () => void) => void

  constructor(atomically: (change: () => void) => void) {
    this.#atomically = atomically
  }

  /** The list of a contract, which is made if there is none. */
  listOf(id: string): ProviderList {
    let list = this.lists.get(id)
    if (!list) {
      list = new ProviderList(id, this.listeners)
      this.lists.set(id, list)
    }
    return list
  }

  /** The providers in a contract's list. */
  providersOf(id: string): Iterable<Provider> {
    return membersOf(this.lists.get(id)?.providers)
  }

  /** Those of them that are decorators. */
  decoratorsOf(id: string): Iterable<Provider> {
    return membersOf(this.lists.get(id)?.decorators.providers)
  }

  /** Puts a provider where lookups find it. Closing it takes it out again. */
  add(provider: Provider): void {
    const { scope, id, isPrivate } = provider
    const list = this.listOf(id)
    if (isPrivate) {
      scope.privates ??= new Map()
      const privates = scope.privates.get(id) ?? new Set()
      scope.privates.set(id, privates.add(provider))
    }
    // A module's private providers are in the list too, so that an error can point at them.
    const isListed = !isPrivate || !scope.parent
    list.enter(provider, isListed)
    if (provider.traits.decorates) list.decorators.enter(provider, isListed)
    provider.registry = this
    this.#announce(list, provider)
  }

  remove(provider: Provider): void {
    const { scope, id } = provider
    const list = this.listOf(id)
    scope.privates?.get(id)?.delete(provider)
    list.providers = excluding(list.providers, provider)
    if (provider.traits.decorates) list.decorators.providers = excluding(list.decorators.providers, provider)
    this.#announce(list, provider)
  }

  #announce(list: ProviderList, { traits }: Provider): void {
    if (traits.decorates) {
      this.#atomically(() => {
        list.changed()
        list.decorators.changed()
      })
    } else if (list.observed) this.#atomically(() => list.changed())
    else list.changed()
  }
}

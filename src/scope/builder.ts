import { failure, MarquetryError, quote } from './error.js'
import { disposerOf, Owner } from './owner.js'
import type { Provider } from './provider.js'
import type { ScopeNode } from './scope-node.js'

/** A value that is kept for later requests. It ends with its scope, its provider, and all that it was built from. */
export class Instance extends Owner {
  value: unknown
}

/** Runs factories: keeps to their lifetimes, catches cycles, and gives each value an owner. */
export class Builder {
  /** The provider whose factory is running, and those whose factories wait for it. */
  current: Provider | undefined
  readonly #waiting: Provider[] = []
  #instance: Instance | undefined
  readonly #adopted = new WeakSet<object>()

  resolve(provider: Provider, asker: ScopeNode): unknown {
    const user = this.#instance
    if (provider.lifetime === 'transient') {
      if (user && !provider.traits.inner) this.#tie(user, provider)
      return this.#run(provider, asker, user ?? asker)
    }
    const kept = provider.lifetime === 'singleton' ? provider.instance : asker.instances?.get(provider)
    const instance = kept && !kept.closed ? kept : this.#build(provider, asker)
    if (user) {
      // A decorator that goes must not take with it everything that ever used the service.
      const { inner } = provider.traits
      if (inner) this.resolve(inner, asker)
      else this.#tie(user, instance)
    }
    return instance.value
  }

  /** The contracts being built, outermost first, and then `id`. */
  chain(id: string): string {
    const ids = this.#waiting.filter((provider) => !provider.traits.inner).map((provider) => provider.id)
    return [...ids, id].map(quote).join(' → ')
  }

  /** Keeps a value from being disposed when a factory passes it on. */
  exempt(value: unknown): void {
    if (disposerOf(value)) this.#adopted.add(value as object)
  }

  #tie(user: Instance, source: Owner): void {
    if (!source.closed) user.endWith(source)
  }

  #build(provider: Provider, asker: ScopeNode): Instance {
    const singleton = provider.lifetime === 'singleton'
    const scope = singleton ? provider.scope : asker
    const instance = new Instance(scope.unit)
    const outer = this.#instance
    this.#instance = instance
    try {
      instance.value = this.#run(provider, scope, instance)
    } catch (error) {
      instance.end()
      throw error
    } finally {
      this.#instance = outer
    }
    if (singleton) provider.instance = instance
    else (scope.instances ??= new WeakMap()).set(provider, instance)
    // A failed async factory is forgotten, so that the next request tries again.
    if (instance.value instanceof Promise) instance.value.catch(() => instance.end())
    return instance.endWith(provider).endWith(scope)
  }

  #run(provider: Provider, scope: ScopeNode, owner: Owner): unknown {
    const { building } = provider
    const outer = this.current
    if (building === scope) {
      const reason = `Providers need one another: ${this.chain(provider.id)}. Let one ask for the other later, in a method.`
      throw new MarquetryError('provider-cycle', reason, { module: provider.unit.module })
    }
    provider.building = scope
    this.current = provider
    this.#waiting.push(provider)
    let value: unknown
    let thrown: [unknown] | undefined
    try {
      value = provider.factory(scope)
    } catch (cause) {
      thrown = [cause]
    }
    this.#waiting.pop()
    this.current = outer
    provider.building = building
    if (thrown) {
      const [cause] = thrown
      const what = `The factory for ${this.chain(provider.id)} from ${provider.origin} threw`
      throw cause instanceof MarquetryError ? cause : failure('provider-failed', what, cause, provider.unit.module)
    }
    if (!provider.traits.borrows && value !== scope) this.#adopt(value, owner)
    return value
  }

  #adopt(value: unknown, owner: Owner): boolean {
    if (value instanceof Promise) {
      // The place in the order of disposal is taken now, before anything can be built on the promise.
      const place = new Owner(owner.unit).endWith(owner)
      value.then(
        (settled) => (this.#adopt(settled, place) ? undefined : place.end()),
        () => place.end(),
      )
      return true
    }
    if (!disposerOf(value) || this.#adopted.has(value as object)) return false
    this.#adopted.add(value as object)
    const release = (): unknown => {
      this.#adopted.delete(value as object)
      return disposerOf(value)?.call(value)
    }
    owner.own(release)
    return true
  }
}

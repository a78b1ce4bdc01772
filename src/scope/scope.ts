/// <reference lib="esnext.disposable" preserve="true" />
import type { ReadonlySignal } from '@preact/signals-core'
import type { Contract, EventType, Meta } from './contract.js'

/** Undoes one registration ahead of its scope. Calling it again does nothing. */
export type Release = () => void

/** Something that a scope can own: a clean-up function, which may be async, or an object that can be disposed. */
export type Resource = (() => unknown) | Disposable | AsyncDisposable | { dispose(): unknown }

/** How often a provider builds: once, once for each asking scope, or at every request. */
export type Lifetime = 'singleton' | 'scoped' | 'transient'

/** Builds a value. A singleton gets the scope that provided it; the other lifetimes get the scope that asks. */
export type Factory<T> = (scope: Scope) => T

/** Options of {@link Scope.provideValue}. */
export interface ValueOptions<M extends object = Meta> {
  /** Tells this provider from others of the contract. */
  name?: string | undefined
  /** Its place in `all` and `offers`: lowest first, 0 unless said. */
  order?: number | undefined
  /** Facts that `offers` shows without building anything. */
  meta?: M | undefined
  /** Yield to any other provider of the same contract and name. */
  default?: boolean | undefined
  /** Show it only to this scope and the scopes inside it. True in a child scope unless said, false elsewhere. */
  private?: boolean | undefined
}

/** Options of {@link Scope.provide}. */
export interface ProvideOptions<M extends object = Meta> extends ValueOptions<M> {
  /** `singleton` unless said. */
  lifetime?: Lifetime | undefined
}

/** Options of {@link Scope.decorate}. The decorator with the lowest `order` is innermost. */
export type DecorateOptions = Pick<ValueOptions, 'order' | 'private'>

/** Options of {@link Scope.on}. */
export interface SubscribeOptions<T> {
  /** The handler is called only for payloads that pass. */
  filter?: (payload: T) => boolean
}

/** Options of {@link Scope.scope}. */
export interface ScopeOptions {
  /** A second scope to live in, such as a window of another module. The child sees its providers and ends with it. */
  within?: Scope | undefined
}

/** A provider that has not been asked to build, and whose module may not have been fetched. */
export interface Offer<T, M extends object = Meta> {
  /** The provider's name, if it has one. */
  readonly name: string | undefined
  /** The provider's metadata, laid over what the catalog declares for it. */
  readonly meta: M
  /** The module that offers it; `undefined` for the host. */
  readonly module: string | undefined
  /** Its place among the offers. */
  readonly order: number
  /** False while the offer is known only from the catalog's `contributes`. */
  readonly provided: boolean
  /** Gives the value, after fetching and starting the module if need be. */
  load(): Promise<Awaited<T>>
}

/** Owns what is registered through it. Disposing it undoes all of that, newest first. */
export interface Scope extends AsyncDisposable {
  /** The name of the module that this scope belongs to; `undefined` for the host's scopes. */
  readonly module: string | undefined
  /** Aborts as soon as disposal begins. */
  readonly signal: AbortSignal
  /** Offers what `factory` builds. The scope that it is built with disposes it. */
  provide<T, M extends object>(
    contract: Contract<T, M>,
    factory: Factory<NoInfer<T>>,
    options?: ProvideOptions<NoInfer<M>>,
  ): Release
  /** Offers a value that exists already. It is not disposed. */
  provideValue<T, M extends object>(
    contract: Contract<T, M>,
    value: NoInfer<T>,
    options?: ValueOptions<NoInfer<M>>,
  ): Release
  /** Wraps what every provider of the contract gives from now on. */
  decorate<T>(
    contract: Contract<T, object>,
    wrap: (inner: T, scope: Scope) => NoInfer<T>,
    options?: DecorateOptions,
  ): Release
  /** The one value from this module, the host or a module that this one depends on. Throws if there is not one. */
  get<T>(contract: Contract<T, object>, name?: string): T
  /** The first value from any running module, or `undefined`. */
  find<T>(contract: Contract<T, object>, name?: string): T | undefined
  /** The values from every running module, by `order` and then by catalog order. */
  all<T>(contract: Contract<T, object>): T[]
  /** A live list of the providers that `all` would build, and of those that the catalog declares. */
  offers<T, M extends object>(contract: Contract<T, M>): ReadonlySignal<readonly Offer<T, M>[]>
  /** Subscribes. A handler that throws is reported against its own module. */
  on<T>(event: EventType<T>, handler: (payload: T) => unknown, options?: SubscribeOptions<T>): Release
  /** Calls the subscribers now, in order. The promise resolves when the async ones have settled; it never rejects. */
  emit<T>(
    event: EventType<T>,
    ...payload: undefined extends T ? [payload?: NoInfer<T>] : [payload: NoInfer<T>]
  ): Promise<void>
  /** Cleans the resource up with the scope, or at once if the scope is disposed. */
  own(resource: Resource): Release
  /** Makes a child scope. What it provides shadows its parent's providers. */
  scope(options?: ScopeOptions): Scope
  /** Undoes everything and awaits async clean-up. Errors go to the host's error handler; this never rejects. */
  dispose(): Promise<void>
}

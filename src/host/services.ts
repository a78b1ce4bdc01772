import { type Contract, contract } from '../scope/contract.js'
import type { MarquetryError } from '../scope/error.js'
import type { Lifetime, Release } from '../scope/scope.js'
import type * as host from './host.js'

/** Lists, loads and replaces modules. */
export type Modules = host.Modules
/** The host's modules, for a module to list, load and replace. */
export const Modules: Contract<Modules> = /* @__PURE__ */ contract('marquetry.modules')

/** Where messages go. The console is one. */
export type Logger = host.Logger
/** The host's logger, as a default that a module may replace or decorate for other modules. */
export const Logger: Contract<Logger> = /* @__PURE__ */ contract('marquetry.logger')

/** Hands a failure to the host's `onError`. */
export type ErrorHandler = (error: MarquetryError) => void
/** The host's error handler, for services whose failures have no caller to throw to. */
export const ErrorHandler: Contract<ErrorHandler> = /* @__PURE__ */ contract('marquetry.error-handler')

/** A provider, as {@link Introspection} describes it. */
export interface ProviderInfo {
  /** The id of its contract. */
  readonly contract: string
  /** Its name, if it has one. */
  readonly name: string | undefined
  /** Its module; `undefined` for the host. */
  readonly module: string | undefined
  /** How often it builds. */
  readonly lifetime: Lifetime
  /** Only its own module sees it. */
  readonly private: boolean
  /** It wraps the other providers of the contract. */
  readonly decorator: boolean
}

/** An event that was emitted, as {@link Introspection} describes it. */
export interface EventInfo {
  /** The event's id. */
  readonly event: string
  /** What it carried. */
  readonly payload: unknown
  /** The module that emitted it; `undefined` for the host. */
  readonly module: string | undefined
}

/** A view of a host's insides, for tools and tests. It builds nothing. */
export interface Introspection {
  /** The providers of the host and the running modules, less those confined to a child scope. */
  providers(): ProviderInfo[]
  /** The ids of the contracts that a running module has asked for; without a name, those that the host has. */
  uses(module?: string): string[]
  /** Tells of every event from now on, until the asking scope ends. */
  onEvent(listener: (event: EventInfo) => void): Release
}
/** A view of the host's insides, for tools and tests. */
export const Introspection: Contract<Introspection> = /* @__PURE__ */ contract('marquetry.introspection')

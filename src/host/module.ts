import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Entry } from '../catalog/entry.js'
import type { Scope } from '../scope/scope.js'

/** A module's scope, which its `start` receives. Disposing it unloads the module. */
export interface ModuleContext<Config = unknown> extends Scope {
  /** The module's name. */
  readonly module: string
  /** The module's entry in the catalog. */
  readonly entry: Entry
  /** The entry's `config` with the host's overrides, after the module's schema has checked it. */
  readonly config: Config
  /** Says what to give the next version. `state` is called at the swap, so nothing is missed, and cannot be async. */
  handOver(state: () => unknown): void
  /** Takes what the version before handed over, just before the swap. If `accept` throws or is async, that version stays. */
  takeOver<State = unknown>(accept: (state: State, fromVersion: string) => void): void
  /**
   * Calls `listener(true)` now, or at the swap if this version starts out of sight, and `listener(false)` at the
   * swap that replaces it. Both come before anyone sees the change. It is for effects that no scope can hide.
   */
  onCurrent(listener: (current: boolean) => void): void
}

/** A module: any object with `start`. */
export interface ModuleDefinition<Config = unknown> {
  /** The version of this code. The host refuses the module if its entry states another. */
  readonly version?: string | undefined
  /** Checks the config, and gives it its type. Any Standard Schema will do. */
  readonly config?: StandardSchemaV1<unknown, Config> | undefined
  /** It holds something that two versions cannot share, such as a port, so it stops before its successor starts. */
  readonly exclusive?: boolean | undefined
  /** Registers what the module offers. Others see it once this has succeeded; if it fails, all of it is undone. */
  start(ctx: ModuleContext<Config>): unknown
}

/** Gives a module its types. It returns its argument. */
export function defineModule<Config = unknown>(definition: ModuleDefinition<Config>): ModuleDefinition<Config> {
  return definition
}

import type { Entry } from '../catalog/entry.js'
import { ScopeNode } from '../scope/scope-node.js'
import type { ModuleContext } from './module.js'
import type { Run } from './run.js'

/** The root scope of one run of a module. */
export class ModuleScope extends ScopeNode implements ModuleContext {
  declare readonly module: string
  declare readonly unit: Run
  readonly entry: Entry
  config: unknown
  readonly #unload: (run: Run) => Promise<void>

  constructor(run: Run, unload: (run: Run) => Promise<void>) {
    super(run)
    this.entry = run.entry
    this.#unload = unload
  }

  handOver(state: () => unknown): void {
    if (!this.closed) this.unit.handOver = state
  }

  takeOver<State>(accept: (state: State, fromVersion: string) => void): void {
    if (!this.closed) this.unit.takeOver = accept as Run['takeOver']
  }

  onCurrent(listener: (current: boolean) => void): void {
    if (this.closed) return
    this.unit.onCurrent = [...(this.unit.onCurrent ?? []), listener]
    if (!this.unit.stage) listener(true)
  }

  override dispose(): Promise<void> {
    return this.#unload(this.unit)
  }
}

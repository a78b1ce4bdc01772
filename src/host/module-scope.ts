import type { Entry } from '../catalog/entry.js'
import { failure } from '../scope/error.js'
import { ScopeNode } from '../scope/scope-node.js'
import { onRejection } from '../scope/thenable.js'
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
    const { unit } = this
    const report = (cause: unknown): void =>
      unit.runtime.report(failure('handler-failed', `${unit.label} failed in onCurrent`, cause, unit.module))
    const atSwap = (current: boolean): void => {
      try {
        onRejection(listener(current), report)
      } catch (cause) {
        report(cause)
      }
    }
    unit.onCurrent = [...(unit.onCurrent ?? []), atSwap]
    if (!unit.stage) onRejection(listener(true), report)
  }

  override dispose(): Promise<void> {
    return this.#unload(this.unit)
  }
}

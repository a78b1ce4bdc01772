import { quote } from './error.js'
import type { Emission } from './event-bus.js'
import { type Few, including, none } from './few.js'
import type { Slot } from './provider.js'
import type { Runtime } from './runtime.js'
import type { ScopeNode } from './scope-node.js'

/** Modules that start out of sight, to take the place of those with the same names. */
export interface Backstage {
  /** The hidden modules, by name. */
  readonly units: ReadonlyMap<string, Unit>
  /** What they emitted, kept from everyone else until they are swapped in. */
  readonly held: Emission[]
}

const touch = (slot: Slot): void => slot.touch()

/** What all scopes of one start of a module share, or all scopes of the host: who they are and whom they see. */
export class Unit {
  readonly runtime: Runtime
  readonly module: string | undefined
  /** The place in the catalog. The host comes before all. */
  rank = -1
  /** Counts up as units get their scope, so a dependency always has a lower number. */
  sequence = 0
  /** Its start has succeeded and it has not been stopped or replaced. */
  visible: boolean
  stage: Backstage | undefined
  root: ScopeNode | undefined
  needs: Unit[] = []
  /** The contracts that it has provided, and the ids of those that it has asked for. */
  slots: Few<Slot> = none
  uses: Few<string> = none
  #reachedBy: WeakMap<Unit, boolean> | undefined

  constructor(runtime: Runtime, module?: string) {
    this.runtime = runtime
    this.module = module
    this.visible = module === undefined
  }

  /** How a sentence about this unit begins. */
  get label(): string {
    return this.module === undefined ? 'The host' : `Module ${quote(this.module)}`
  }

  setVisible(visible: boolean): void {
    this.visible = visible
    this.slots.forEach(touch)
  }

  use(id: string): void {
    this.uses = including(this.uses, id)
  }

  /** Whether `find`, `all` and `offers` here include what `other` provides. */
  notices(other: Unit): boolean {
    if (other === this) return true
    // While a module stops, its dependencies are hidden from the rest already, but are still there for it.
    if (!other.visible) return !this.visible && this.needs.includes(other)
    if (other.stage) return other.stage === this.stage
    return other.module === undefined || !this.stage?.units.has(other.module)
  }

  /** Whether `get` here may use what `other` provides. */
  reaches(other: Unit): boolean {
    if (this.module === undefined) return this.notices(other)
    if (other === this || other.module === undefined || this.needs.includes(other)) return true
    // Remembering the answers keeps a long chain linear: each link stops at the one before.
    const known = (other.#reachedBy ??= new WeakMap([[other, true]]))
    const open = new Set<Unit>([this])
    let reached = false
    for (const unit of open) {
      reached = known.get(unit) ?? false
      if (reached) break
      if (!known.has(unit)) for (const need of unit.needs) if (need.sequence >= other.sequence) open.add(need)
    }
    known.set(this, reached)
    return reached
  }
}

import { batch } from '@preact/signals-core'
import { Builder } from './builder.js'
import type { Meta } from './contract.js'
import { failure, type MarquetryError } from './error.js'
import { EventBus } from './event-bus.js'
import { Slot } from './provider.js'
import type { ScopeNode } from './scope-node.js'

/** An offer that a catalog entry announces before its module runs. */
export interface Declaration {
  readonly module: string
  readonly rank: number
  readonly name: string | undefined
  readonly order: number
  readonly meta: Meta
}

/** What scopes need to know of the catalog, which lies in a layer above them. */
export interface CatalogView {
  /** The offers declared for a contract. */
  declared(id: string): readonly Declaration[]
  /** The modules whose entries say that they provide a contract. */
  providing(id: string): string[]
  /** Loads a module on behalf of a scope. */
  load(module: string, asker: ScopeNode): Promise<void>
}

/** All that the scopes of one host share. */
export class Runtime {
  readonly slots: Map<string, Slot> = new Map()
  /** Slots by their contracts' hints, which is quicker than by id. */
  readonly hinted: (Slot | undefined)[] = new Array(256).fill(undefined)
  readonly events: EventBus = new EventBus()
  readonly builder: Builder
  readonly report: (error: MarquetryError) => void
  readonly stopTimeout: number
  /** The scope of another host on whose services this one runs. */
  readonly parent: ScopeNode | undefined
  /** The child hosts that run on this one's services. */
  readonly guests: Set<ScopeNode> = new Set()
  catalog: CatalogView | undefined

  constructor(report: (error: MarquetryError) => void, stopTimeout: number, parent?: ScopeNode) {
    this.report = report
    this.stopTimeout = stopTimeout
    this.parent = parent
    this.builder = parent?.runtime.builder ?? new Builder()
  }

  slot(id: string): Slot {
    let slot = this.slots.get(id)
    if (!slot) {
      slot = new Slot(id)
      this.slots.set(id, slot)
    }
    return slot
  }

  /** Makes changes that observers see as one. An observer that throws is reported, and cannot break the change. */
  atomically(change: () => void): void {
    try {
      batch(change)
    } catch (cause) {
      this.report(failure('handler-failed', 'A subscriber to a signal threw', cause))
    }
  }
}

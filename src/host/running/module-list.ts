import { computed, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals-core'
import type { PlannedModule } from '../../catalog/plan.js'
import { same } from '../../catalog/same.js'
import type { InnerScope } from '../../scope/provider.js'
import type { Declaration, Runtime } from '../../scope/runtime.js'
import type { ModuleDefinition } from '../module.js'
import { ModuleChanged, type ModuleState, type ModuleStatus } from '../status.js'
import { Declarations } from './declarations.js'
import { isIsolated } from './isolation.js'
import { isOnItsWay, type ModuleRecord, stateOf, statusOf } from './module-record.js'
import type { ModuleRun } from './module-run.js'

type PlannedModules = ReadonlyMap<string, PlannedModule>

const nothingMore = (): void => {}

function currentStatus(record: ModuleRecord): ModuleStatus {
  record.status ??= statusOf(record)
  return record.status
}

/** The plan in force and the visible run of each module in it. This is what `host.modules` shows. */
export class ModuleList {
  readonly statuses: ReadonlySignal<readonly ModuleStatus[]>
  readonly #runtime: Runtime
  readonly #host: InnerScope
  readonly #declarations = new Declarations()
  /** The records that `ModuleChanged` has yet to tell of. */
  readonly #untold = new Set<ModuleRecord>()
  #records = new Map<string, ModuleRecord>()
  /** Counts the changes, from when somebody first looks. */
  #version: Signal<number> | undefined
  #preview: (() => PlannedModules) | undefined
  #isChanging = false
  #hasChanged = false

  /** `preview` gives the plan to show until the catalog has been read. It is called only if somebody looks so early. */
  constructor(runtime: Runtime, host: InnerScope, preview: () => PlannedModules) {
    this.#runtime = runtime
    this.#host = host
    this.#preview = preview
    this.statuses = computed(() => {
      this.#observe()
      return Array.from(this.#records.values(), currentStatus)
    })
  }

  /** One module's status. The running computation comes to depend on the list. */
  status(name: string): ModuleStatus | undefined {
    this.#observe()
    const record = this.#records.get(name)
    return record && currentStatus(record)
  }

  /** Whether a start-up module is loading or starting. The running computation comes to depend on the list. */
  isStarting(): boolean {
    this.#observe()
    for (const record of this.#records.values()) if (isOnItsWay(record)) return true
    return false
  }

  /** The offers that entries declare for a contract. */
  declared(id: string): readonly Declaration[] {
    this.#showPreview()
    return this.#declarations.of(id)
  }

  /** The modules whose entries say that they provide a contract, or declare an offer of it. */
  providing(id: string): string[] {
    const declaring = this.declared(id).map(({ module }) => module)
    const providing = [...this.names()].filter((name) => this.planOf(name)?.listed.entry.provides?.includes(id))
    return [...providing, ...declaring]
  }

  /** In catalog order. */
  names(): Iterable<string> {
    return this.#records.keys()
  }

  planOf(name: string): PlannedModule | undefined {
    return this.#records.get(name)?.planned
  }

  stateOf(name: string): ModuleState | undefined {
    const record = this.#records.get(name)
    return record && stateOf(record)
  }

  /** A module's latest visible run, which may have ended. */
  runOf(name: string): ModuleRun | undefined {
    return this.#records.get(name)?.run
  }

  /** A module's visible run, unless that has been told to stop. */
  active(name: string): ModuleRun | undefined {
    const run = this.runOf(name)
    return run?.isActive ? run : undefined
  }

  /** The code that last ran for a module's present entry. */
  codeOf(name: string): ModuleDefinition | undefined {
    return this.#records.get(name)?.code
  }

  /** Makes a change, and only then tells observers, who may call straight back into the host. Changes may nest. */
  change(apply: () => void): void {
    if (this.#isChanging) {
      apply()
      return
    }
    this.#runtime.atomically(() => {
      this.#isChanging = true
      try {
        apply()
      } finally {
        this.#isChanging = false
        if (this.#hasChanged && this.#version) this.#version.value = this.#version.peek() + 1
        this.#hasChanged = false
      }
    })
    if (this.#untold.size) this.#tell()
  }

  /** Tells observers that a run has moved on. A hidden or replaced run shows nowhere. */
  show(run: ModuleRun): void {
    const record = this.#recordOf(run)
    if (record) this.#changed(record)
  }

  /** Makes a run the visible one of its module. Observers hear of it when it is shown. */
  setRun(run: ModuleRun): void {
    this.#records.get(run.name)!.run = run
  }

  /** Lets a module that has failed show as idle again. */
  clearFailure(run: ModuleRun): void {
    const record = this.#recordOf(run)
    if (!record || !run.error) return
    record.run = undefined
    this.#changed(record)
  }

  /** Keeps a visible run's code for its module's next run. */
  rememberCode(run: ModuleRun): void {
    const record = this.#recordOf(run)
    if (record && !isIsolated(run.entry)) record.code = run.definition
  }

  forgetCode(run: ModuleRun): void {
    const record = this.#recordOf(run)
    if (record) record.code = undefined
  }

  /** Gives the way to tell of these modules once more, after a new plan has dropped them and they have stopped. */
  farewellTo(names: readonly string[]): () => void {
    const records = names.map((name) => this.#records.get(name)!)
    return () =>
      this.change(() => {
        for (const record of records) this.#changed(record)
      })
  }

  /** Puts a whole plan in force. `newCode` names the modules whose code is another now. */
  adopt(plan: PlannedModules, newCode: ReadonlySet<string>): void {
    this.#preview = undefined
    this.change(() => {
      const { registry } = this.#runtime
      const reordered = this.#adoptRecords(plan, newCode)
      for (const id of this.#declarations.adopt(plan)) registry.listOf(id).changed()
      if (!reordered) return
      // Providers of equal `order` go by their modules' places.
      for (const providers of registry.lists.values()) providers.reordered()
      this.#hasChanged = true
    })
  }

  /** Puts one module's new plan in force. Its place, and what it declares, must be as before. */
  adoptOne(planned: PlannedModule): void {
    this.#revise(this.#records.get(planned.listed.entry.name)!, planned, true)
  }

  /** Says whether any module has come, gone or moved. */
  #adoptRecords(plan: PlannedModules, newCode: ReadonlySet<string>): boolean {
    const records = new Map<string, ModuleRecord>()
    let reordered = plan.size !== this.#records.size
    plan.forEach((planned, name) => {
      const record = this.#records.get(name)
      if (record?.planned.rank !== planned.rank) reordered = true
      if (record) this.#revise(record, planned, newCode.has(name))
      records.set(name, record ?? { planned, run: undefined, code: undefined, status: undefined })
    })
    this.#records = records
    return reordered
  }

  #revise(record: ModuleRecord, planned: PlannedModule, hasNewCode: boolean): void {
    const before = record.planned
    record.planned = planned
    record.run?.moveTo(planned.rank)
    if (hasNewCode) record.code = undefined
    if (hasNewCode || planned.problem?.message !== before.problem?.message || !same(planned.needs, before.needs)) {
      // How the last run ended says nothing about the new plan.
      if (record.run?.state === 'failed' || record.run?.state === 'idle') record.run = undefined
      this.#changed(record)
    } else if (!same(planned.listed.entry.rollout, before.listed.entry.rollout)) this.#changed(record)
  }

  #recordOf(run: ModuleRun): ModuleRecord | undefined {
    const record = this.#records.get(run.name)
    return record?.run === run ? record : undefined
  }

  #changed(record: ModuleRecord): void {
    record.status = undefined
    this.#hasChanged = true
    if (this.#runtime.events.isHeard(ModuleChanged)) this.#untold.add(record)
    if (this.#version || this.#untold.size) this.change(nothingMore)
  }

  #tell(): void {
    for (const record of this.#untold) {
      this.#untold.delete(record)
      this.#runtime.events.emit(ModuleChanged, currentStatus(record), this.#host)
    }
  }

  #showPreview(): void {
    const preview = this.#preview
    this.#preview = undefined
    if (preview) untracked(() => this.adopt(preview(), new Set()))
  }

  #observe(): number {
    this.#showPreview()
    this.#version ??= signal(0)
    return this.#version.value
  }
}

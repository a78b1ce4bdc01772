import type { Entry } from '../catalog/entry.js'
import type { Planned } from '../catalog/plan-catalog.js'
import { MarquetryError } from '../scope/error.js'
import type { Runtime } from '../scope/runtime.js'
import { Unit } from '../scope/unit.js'
import type { ModuleDefinition } from './module.js'
import type { ModuleState, Progress, Timings } from './status.js'

type Outcome = MarquetryError | undefined

const success: Promise<Outcome> = Promise.resolve(undefined)

/** One attempt to load a module, and the module's life if it succeeds. It is never used twice. */
export class Run extends Unit {
  declare readonly module: string
  declare needs: Run[]
  readonly planned: Planned
  readonly entry: Entry
  readonly dependents: Set<Run> = new Set()
  state: ModuleState = 'loading'
  error: MarquetryError | undefined
  progress: Progress | undefined
  readonly timings: { -readonly [K in keyof Timings]: number } = { requested: performance.now() }
  definition: ModuleDefinition | undefined
  /** How many things it waits for before it can start: its code, its dependencies, a twin's end. */
  waiting = 1
  /** The modules whose load its `start` has asked for. */
  awaits: Run[] | undefined
  /** Calls off the download or the time limit that is under way. */
  cancel: (() => void) | undefined
  /** Set as soon as it is told to stop; resolves when its clean-up is done. */
  stopped: Promise<void> | undefined
  onCurrent: ((current: boolean) => void)[] | undefined
  handOver: (() => unknown) | undefined
  takeOver: ((state: unknown, fromVersion: string) => void) | undefined
  #outcome: Promise<Outcome> | undefined
  #resolve: ((outcome: Outcome | Promise<Outcome>) => void) | undefined

  constructor(runtime: Runtime, planned: Planned) {
    super(runtime, planned.listed.entry.name)
    this.planned = planned
    this.entry = planned.listed.entry
    this.rank = planned.rank
  }

  /** Resolves once the module runs, or with the reason why it does not. */
  get outcome(): Promise<Outcome> {
    this.#outcome ??= new Promise((resolve) => {
      this.#resolve = resolve
    })
    return this.#outcome
  }

  /** Gives the outcome. Only the first call counts. */
  settle(outcome?: MarquetryError | Promise<Outcome>): void {
    this.#resolve?.(outcome)
    this.#resolve = undefined
    this.#outcome ??= outcome ? Promise.resolve(outcome) : success
  }

  /** Whether it cannot start before `other` has. */
  waitsFor(other: Run): boolean {
    const open = new Set<Run>([this])
    for (const run of open) {
      if (run === other) return true
      if (run.state !== 'running') for (const next of [...run.needs, ...(run.awaits ?? [])]) open.add(next)
    }
    return false
  }

  /** The outcome of a run that was stopped on its way. */
  cancelled(): MarquetryError {
    return new MarquetryError('cancelled', `${this.label} was unloaded before it had started.`, { module: this.module })
  }

  /** Lets go of all that would keep the module's objects alive. What the status shows stays. */
  release(): void {
    for (const need of this.needs) need.dependents.delete(this)
    this.needs = []
    this.root = this.definition = this.awaits = this.cancel = this.onCurrent = this.handOver = this.takeOver = undefined
  }
}

/** The runs that have not been told to stop, and all such that depend on them, directly or not. */
export function withDependents(runs: Iterable<Run | undefined>, include?: (run: Run) => boolean): Set<Run> {
  const all = new Set<Run>()
  const add = (run: Run | undefined): unknown => run && !run.stopped && (include?.(run) ?? true) && all.add(run)
  for (const run of runs) add(run)
  for (const run of all) run.dependents.forEach(add)
  return all
}

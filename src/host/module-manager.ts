import { failure, MarquetryError, quote } from '../scope/error.js'
import { didYouMean } from '../scope/nearest.js'
import type { Unit } from '../scope/unit.js'
import type { RefreshReport, StartReport } from './host.js'
import { Run } from './run.js'
import type { Runner } from './runner.js'
import type { CatalogItem, EntryInput } from './source.js'
import type { Part, Sources } from './sources.js'
import type { Applied, Updater } from './updater.js'

const ignore = (): void => {}

/** The host's operations. Changes to the catalog take turns; loads and unloads run beside them. */
export class ModuleManager {
  readonly #runner: Runner
  readonly #sources: Sources
  readonly #updater: Updater
  #queue: Promise<unknown> = Promise.resolve()
  #firstRead: Promise<Applied> | undefined
  #isRead = false
  #start: Promise<StartReport> | undefined
  /** Watched sources that have told of a change which has not been read yet. */
  readonly #stale = new Set<Part>()

  constructor(runner: Runner, sources: Sources, updater: Updater) {
    this.#runner = runner
    this.#sources = sources
    this.#updater = updater
  }

  start(): Promise<StartReport> {
    this.#start ??= this.#read().then(async ({ errors }) => {
      const { table } = this.#runner.parts
      const names = this.#startup(table.rows.keys())
      const failures = await this.#launch(names)
      const inState = (state: string): string[] => names.filter((name) => table.rows.get(name)?.run?.state === state)
      return { running: inState('running'), failed: inState('failed'), errors: [...errors, ...failures] }
    })
    return this.#start
  }

  /** `asker` is the unit of the scope that asks, if the request came through one. */
  load(name: string, asker?: Unit): Promise<void> {
    const runner = this.#runner
    const caller = [asker, runner.caller].find((unit): unit is Run => unit instanceof Run && unit.state === 'starting')
    const attempt = (): Promise<void> => {
      const refusal = this.#refusal(name)
      if (refusal) return Promise.reject(refusal)
      const hidden = caller?.stage && runner.stage?.units.get(name)
      const run = hidden && !hidden.stopped ? hidden : runner.launch([name])[0]!
      if (caller && run.waitsFor(caller)) {
        const reason = `${caller.label} cannot await the load of ${quote(name)}, which waits for it to finish starting. Call load() without awaiting it.`
        const deadlock = Promise.reject(new MarquetryError('load-deadlock', reason, { module: caller.module }))
        // The load itself goes ahead, so a caller that never looks at the promise has done nothing wrong.
        deadlock.catch(ignore)
        return deadlock
      }
      if (caller) (caller.awaits ??= []).push(run)
      return run.outcome.then((error) => error && Promise.reject(error))
    }
    const early = this.#notYet(name)
    return early ? early.then(attempt) : attempt()
  }

  async unload(name: string): Promise<void> {
    const runner = this.#runner
    const { table } = runner.parts
    const early = this.#notYet(name)
    if (early) await early
    if (runner.closed) return
    const refusal = this.#refusal(name)
    if (refusal) throw refusal
    const row = table.rows.get(name)!
    const { run } = row
    runner.stage?.evicted.delete(name)
    await runner.unload(name)
    if (run?.error && row.run === run) {
      table.change(() => {
        row.run = undefined
        table.touchRow(row)
      })
    }
  }

  async replace(entry: EntryInput): Promise<void> {
    this.#read().catch(ignore)
    const { errors } = await this.#settle(this.#inTurn(() => this.#updater.replace(entry)))
    const { name } = entry
    const error = errors.find(({ module }) => module === name)
    if (error) throw error
  }

  refresh(): Promise<RefreshReport> {
    return this.#settle(this.#firstRead ? this.#update(() => this.#sources.parts, false) : this.#read())
  }

  async add(items: readonly CatalogItem[]): Promise<RefreshReport> {
    this.#read().catch(ignore)
    return this.#settle(this.#update(() => this.#sources.add(items), false))
  }

  /** Stops every child host and then every module, dependents first, and refuses all further work. */
  async close(): Promise<void> {
    const runner = this.#runner
    runner.closed = true
    runner.stage?.evicted.clear()
    const { guests } = runner.parts.runtime
    if (guests.size) await Promise.all(Array.from(guests, (guest) => guest.dispose()))
    await runner.stop([...runner.runs.values()].flat().reverse())
  }

  #read(): Promise<Applied> {
    this.#firstRead ??= this.#update(() => this.#sources.parts, false).then((applied) => {
      this.#isRead = true
      return applied
    })
    return this.#firstRead
  }

  /** What must be awaited before a name can be looked up: the first read, or changes that may bring the name. */
  #notYet(name: string): Promise<unknown> | undefined {
    if (!this.#isRead) return this.#read().then(() => this.#notYet(name), ignore)
    return this.#runner.parts.table.rows.has(name) || this.#runner.caller?.stage ? undefined : this.#queue
  }

  #refusal(name?: string): MarquetryError | undefined {
    const { rows } = this.#runner.parts.table
    if (this.#runner.closed) return new MarquetryError('disposed', 'The host has been disposed. Create a new one.')
    if (name === undefined || rows.has(name)) return undefined
    const reason = `The catalog has no module ${quote(name)}.${didYouMean(String(name), rows.keys())}`
    return new MarquetryError('unknown-module', reason, { module: name })
  }

  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(() => {
      const refusal = this.#refusal()
      return refusal ? Promise.reject(refusal) : task()
    })
    this.#queue = result.then(ignore, ignore)
    return result
  }

  #update(parts: () => readonly Part[], automatic: boolean): Promise<Applied> {
    return this.#inTurn(async () => {
      await this.#sources.read(parts(), (part) => this.#changed(part))
      return this.#runner.closed ? { changes: [], errors: [], due: [] } : this.#updater.apply(automatic)
    })
  }

  #changed(part: Part): void {
    const queued = this.#stale.size > 0
    this.#stale.add(part)
    if (queued) return
    const take = (): Part[] => [...this.#stale].filter((stale) => this.#stale.delete(stale))
    this.#settle(this.#update(take, true)).catch((cause) => {
      if (!this.#runner.closed) this.#runner.parts.runtime.report(failure('source-failed', 'An update failed', cause))
    })
  }

  /** Starts what a change has made due. This is outside the change's turn, so those modules may change the catalog too. */
  async #settle(turn: Promise<Applied>): Promise<RefreshReport> {
    const { changes, errors, due } = await turn
    const names = new Set(this.#start ? due : [])
    if (names.size) for (const name of this.#casualtiesOf(due)) names.add(name)
    return { changes, errors: [...errors, ...(await this.#launch(this.#startup(names)))] }
  }

  /** The modules that failed only because one of these did. */
  #casualtiesOf(names: readonly string[]): string[] {
    const causes = new Set(names)
    const casualties: string[] = []
    for (const [name, { run }] of this.#runner.parts.table.rows) {
      const cause = run?.error?.code === 'dependency-failed' && (run.error.cause as MarquetryError).module
      if (typeof cause === 'string' && causes.has(cause)) casualties.push(name)
    }
    return casualties
  }

  #startup(names: Iterable<string>): string[] {
    const { rows } = this.#runner.parts.table
    return [...names].filter((name) => rows.get(name)?.planned.listed.entry.load === 'startup')
  }

  /** Resolves, when each module runs or has failed, with the failures that are not the catalog's own problems. */
  async #launch(names: readonly string[]): Promise<MarquetryError[]> {
    const runs = this.#runner.closed ? [] : this.#runner.launch(names)
    for (const run of runs) if (run.state !== 'running') await run.outcome
    return runs.filter((run) => run.error && !run.planned.problem).map((run) => run.error!)
  }
}

import { type ReadonlySignal, type Signal, signal } from '@preact/signals-core'
import { failure, quote } from '../scope/error.js'
import { Identity } from '../scope/identity.js'
import { Runtime } from '../scope/runtime.js'
import { ScopeNode } from '../scope/scope-node.js'
import { onRejection } from '../scope/thenable.js'
import { Visibility } from '../scope/visibility.js'
import { assemble } from './assemble.js'
import type { RequestFor } from './authorizations.js'
import { errorReporter } from './error-reporter.js'
import type { Extension, Host, HostOptions } from './host.js'
import { introspect } from './introspect.js'
import type { ImportLater } from './later-code.js'
import type { Loader } from './loader.js'
import type { ModuleManager } from './module-manager.js'
import type { Platform } from './platform.js'
import type { RefreshReport, StartReport, Update } from './reports.js'
import type { ModuleList } from './running/module-list.js'
import { ErrorHandler, Introspection, Logger, Modules } from './services.js'
import type { CatalogItem, EntryInput } from './source.js'
import { ModuleChanged, type ModuleStatus } from './status.js'

const defaultStopTimeout = 10_000

/** The implementation of {@link Host}: the outermost scope, which passes each operation on to the module manager. */
export class HostScope extends ScopeNode implements Host {
  readonly modules: ReadonlySignal<readonly ModuleStatus[]>
  readonly pendingUpdate: ReadonlySignal<Update | undefined>
  readonly replacing: ReadonlySignal<readonly string[]>
  /** How far `start` has come. Until it has ended, a start-up module may yet bring a route or a guard. */
  readonly phase: Signal<'new' | 'starting' | 'started'> = signal('new')
  /** The loaders that are asked before the built-in one. */
  readonly customLoaders: readonly Loader[]
  /** Gives the credentials for a file of a private feed. */
  readonly requestFor: RequestFor
  readonly #list: ModuleList
  readonly #manager: ModuleManager
  readonly #closing = new AbortController()
  #disposal: Promise<void> | undefined

  constructor(options: HostOptions, platform: Platform, importLater: ImportLater) {
    const parent = options.parent as ScopeNode | undefined
    const report = errorReporter(options, parent?.runtime.report)
    const runtime = new Runtime(report, options.timeouts?.stop ?? defaultStopTimeout, parent)
    super(runtime, new Identity(runtime), new Visibility())

    const extensions: Extension[] = [options, ...(options.use ?? [])]
    const logger = options.logger ?? parent?.find(Logger) ?? console
    const closing = this.#closing.signal
    const parts = assemble({ host: this, options, extensions, platform, importLater, logger, closing })
    const { list, manager } = parts
    this.#list = list
    this.#manager = manager
    this.modules = list.statuses
    this.pendingUpdate = parts.pending
    this.replacing = parts.replacing
    this.customLoaders = parts.customLoaders
    this.requestFor = parts.requestFor
    runtime.host = this
    runtime.catalog = {
      declared: (id) => list.declared(id),
      providing: (id) => list.providing(id),
      load: (name, asker) => manager.load(name, asker.root),
    }

    this.#provideServices(logger)
    if (options.logger) this.#logStates(options.logger)
    platform.checks?.setup(this)
    for (const extension of extensions) {
      onRejection(extension.setup?.(this), (cause) => report(failure('handler-failed', 'setup() failed', cause)))
    }
    if (parent) this.#endWithParent(parent)
  }

  start(): Promise<StartReport> {
    const report = this.#manager.start()
    if (this.phase.peek() === 'new') {
      const end = (): void => {
        this.phase.value = 'started'
      }
      this.phase.value = 'starting'
      report.then(end, end)
    }
    return report
  }

  status(name: string): ModuleStatus | undefined {
    return this.#list.status(name)
  }

  /** Whether start-up modules are on their way. Unlike reading `modules`, asking makes no status for each entry. */
  isStarting(): boolean {
    return this.#list.isStarting()
  }

  load(name: string): Promise<void> {
    return this.#manager.load(name)
  }

  unload(name: string): Promise<void> {
    return this.#manager.unload(name)
  }

  replace(entry: EntryInput): Promise<void> {
    return this.#manager.replace(entry)
  }

  refresh(): Promise<RefreshReport> {
    return this.#manager.refresh()
  }

  add(...items: CatalogItem[]): Promise<RefreshReport> {
    return this.#manager.add(items)
  }

  override dispose(): Promise<void> {
    this.#closing.abort()
    this.#disposal ??= this.#manager.close().then(() => this.end())
    return this.#disposal
  }

  #provideServices(logger: Logger): void {
    const scoped = { lifetime: 'scoped' } as const
    this.provide(Modules, (asker) => this.#modulesFor(asker as ScopeNode), scoped)
    this.provide(Introspection, (asker) => introspect(this, this.#list, asker as ScopeNode), scoped)
    this.provideValue(ErrorHandler, this.runtime.report)
    this.provideValue(Logger, logger, { default: true })
  }

  /** The host's own operations, except that a load knows who asks for it. */
  #modulesFor(asker: ScopeNode): Modules {
    return {
      modules: this.modules,
      pendingUpdate: this.pendingUpdate,
      replacing: this.replacing,
      status: (name) => this.status(name),
      load: (name) => this.#manager.load(name, asker.root),
      unload: (name) => this.unload(name),
      replace: (entry) => this.replace(entry),
      refresh: () => this.refresh(),
      add: (...items) => this.add(...items),
    }
  }

  #logStates(logger: Logger): void {
    const lastLines = new Map<string, string>()
    this.on(ModuleChanged, ({ name, version, state }) => {
      const line = `Module ${quote(name)} ${version} is ${state}.`
      if (lastLines.get(name) !== line) logger.debug(line)
      lastLines.set(name, line)
    })
  }

  #endWithParent(parent: ScopeNode): void {
    const { childHosts } = parent.runtime
    childHosts.add(this)
    this.own(() => childHosts.delete(this))
    const leaveParent = parent.own(() => (this.closed ? undefined : this.dispose()))
    this.own(leaveParent)
  }
}

import { type EventInfo, ModuleChanged, type ModuleStatus } from '../../index.js'
import { summarize } from './summarize.js'

/** One event in the log. */
export interface LoggedEvent {
  /** Counts up, so it tells events apart. */
  readonly serial: number
  /** When it was emitted, on the clock of `performance.now()`. */
  readonly time: number
  readonly event: string
  readonly module: string | undefined
  readonly payload: string
}

/** How many events the log keeps. */
const logSize = 500

/** The latest events, as text. */
export class EventLog {
  /** Oldest first. */
  readonly events: LoggedEvent[] = []
  /** How many were pushed out by later ones. */
  dropped = 0
  paused = false
  #serial = 0
  /** What was last said of each module, since progress comes in many events with one state. */
  readonly #states = new Map<string, string>()

  add({ event, module, payload }: EventInfo): void {
    if (this.paused) return
    const summary = event === ModuleChanged.id ? this.#change(payload as ModuleStatus) : summarize(payload)
    if (summary === undefined) return
    this.events.push({ serial: this.#serial++, time: performance.now(), event, module, payload: summary })
    if (this.events.length > logSize && this.events.shift()) this.dropped++
  }

  clear(): void {
    this.events.length = this.dropped = 0
  }

  #change({ name, version, state, error }: ModuleStatus): string | undefined {
    const line = `${name} ${version} is ${state}${error ? ` [${error.code}]` : ''}`
    if (this.#states.get(name) === line) return undefined
    this.#states.set(name, line)
    return line
  }
}

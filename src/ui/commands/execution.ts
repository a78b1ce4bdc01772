import { batch, type Signal, signal, untracked } from '@preact/signals-core'
import type { MarquetryError } from '../../scope/error.js'
import type { CommandResult } from './command.js'

/** The state of a command's runs, which come one at a time. */
export class Execution {
  readonly running: Signal<boolean> = signal(false)
  readonly error: Signal<MarquetryError | undefined> = signal()
  #abort: AbortController | undefined

  /** `work` must not throw. If it ends at once, `running` never shows, so nothing flickers. */
  async run(work: (signal: AbortSignal) => CommandResult | Promise<CommandResult>): Promise<CommandResult> {
    if (this.#abort) return { status: 'refused' }
    const abort = new AbortController()
    this.#abort = abort
    let result: CommandResult | Promise<CommandResult> | undefined
    try {
      this.error.value = undefined
      result = untracked(() => work(abort.signal))
      if (result instanceof Promise) {
        this.running.value = true
        result = await result
        if (abort.signal.aborted && result.status !== 'failed') result = { status: 'cancelled' }
      }
      return result
    } finally {
      this.#abort = undefined
      batch(() => {
        this.error.value = result instanceof Promise ? undefined : result?.error
        this.running.value = false
      })
    }
  }

  cancel(): void {
    this.#abort?.abort()
  }
}

import { failure, MarquetryError } from './error.js'
import { type Few, including, none } from './few.js'
import type { Release, Resource } from './scope.js'
import { isThenable } from './thenable.js'
import { deadline } from './time-limit.js'
import type { Unit } from './unit.js'

type Cleanup = () => unknown
type Methods = Record<string | symbol, Cleanup | undefined>

// Compilers fall back to these registered symbols where the engine has none.
export const asyncDispose: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')
const dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose')

/** The method that disposes a value, if it has one. */
export function disposerOf(value: unknown): Cleanup | undefined {
  const methods = value as Methods | undefined
  const method = methods?.[asyncDispose] ?? methods?.[dispose] ?? methods?.dispose
  return typeof method === 'function' ? method : undefined
}

/** Holds clean-ups and other owners, and runs them newest first. Scopes, providers and instances are owners. */
export class Owner {
  /** Disposal has begun. */
  closed = false
  /** Disposal has finished. */
  ended = false
  readonly unit: Unit
  #owned: Set<Cleanup | Owner> | undefined
  #parents: Few<Owner> = none
  #ending: Promise<void> | undefined
  #draining = false

  constructor(unit: Unit) {
    this.unit = unit
  }

  own(resource: Resource): Release {
    const method = typeof resource === 'function' ? resource : disposerOf(resource)
    if (!method) {
      throw new MarquetryError('invalid-argument', `${this.unit.label} called own() with no function or disposable.`)
    }
    const cleanup = (): unknown => method.call(resource)
    if (this.closed) this.#run(cleanup)
    else this.#hold(cleanup)
    return () => {
      if (this.#owned?.delete(cleanup)) this.#run(cleanup)
    }
  }

  /** Makes this owner end when `parent` does. It may have several parents. */
  endWith(parent: Owner): this {
    if (parent.closed) this.end()
    else if (!this.closed) {
      parent.#hold(this)
      this.#parents = including(this.#parents, parent)
    }
    return this
  }

  /** The first step of disposal, which runs no clean-up. */
  close(): void {
    this.closed = true
  }

  /** The owners that end with this one. */
  protected children(): Owner[] {
    return [...(this.#owned ?? [])].filter((item) => item instanceof Owner)
  }

  /** Disposes. Stays synchronous, and returns nothing, unless a clean-up is async. */
  end(): Promise<void> | undefined {
    if (!this.#draining) {
      this.#draining = true
      this.close()
      this.#ending = this.#drain([...(this.#owned ?? [])])
    }
    return this.#ending
  }

  #hold(item: Cleanup | Owner): void {
    this.#owned ??= new Set()
    this.#owned.add(item)
  }

  #drain(rest: (Cleanup | Owner)[]): Promise<void> | undefined {
    for (let item = rest.pop(); item; item = rest.pop()) {
      if (!this.#owned?.delete(item)) continue
      const pending = item instanceof Owner ? item.end() : this.#run(item)
      if (pending) return pending.then(() => this.#drain(rest))
    }
    this.ended = true
    for (const parent of this.#parents) parent.#owned?.delete(this)
    this.#parents = none
    return undefined
  }

  #run(cleanup: Cleanup): Promise<void> | undefined {
    const { runtime, label, module } = this.unit
    const fail = (cause: unknown): void =>
      runtime.report(failure('cleanup-failed', `${label} failed to clean up`, cause, module))
    try {
      const result = cleanup()
      if (!isThenable(result)) return undefined
      return new Promise((resolve) => {
        const cancel = deadline(runtime.stopTimeout, () => {
          const reason = `${label} did not finish a clean-up in ${runtime.stopTimeout} ms. Mend it, or raise timeouts.stop.`
          runtime.report(new MarquetryError('timeout', reason, { module }))
          resolve()
        })
        Promise.resolve(result).catch(fail).then(cancel).then(resolve)
      })
    } catch (cause) {
      fail(cause)
      return undefined
    }
  }
}

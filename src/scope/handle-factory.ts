import type { Contract } from './contract.js'
import { asyncDispose } from './owner.js'
import type { Factory, Scope } from './scope.js'

/** A value, and the way to release everything that was built for it. */
export interface Handle<T> extends AsyncDisposable {
  /** What was built. */
  readonly value: T
  /** Disposes the value and the scope that it was built in. */
  dispose(): Promise<void>
}

/**
 * A factory for a function that takes run-time arguments. Each call builds in a child scope of its own,
 * and returns a handle whose disposal releases the value and all that was built for it.
 */
export function handleFactory<A extends unknown[], T>(
  build: (scope: Scope, ...args: A) => T,
): Factory<(...args: A) => Handle<T>> {
  const built: Contract<T> = { id: 'marquetry.handle' }
  return (parent) =>
    (...args) => {
      const scope = parent.scope()
      const dispose = (): Promise<void> => scope.dispose()
      try {
        scope.provide(built, () => build(scope, ...args))
        return { value: scope.get(built), dispose, [asyncDispose]: dispose }
      } catch (error) {
        dispose()
        throw error
      }
    }
}

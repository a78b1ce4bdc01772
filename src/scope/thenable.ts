/** Whether a value can be awaited. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** Passes on the rejection of a callback that nobody awaits, if it was async. */
export function onRejection(result: unknown, handle: (cause: unknown) => void): void {
  if (isThenable(result)) result.then(undefined, handle)
}

/** The result of a callback that nothing can wait for. Throws if it is a promise, whose own outcome then counts for nothing. */
export function synchronous<T>(result: T): T {
  if (!isThenable(result)) return result
  onRejection(result, () => {})
  throw new Error('it returned a promise, and must be synchronous.')
}

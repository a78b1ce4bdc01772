/** Calls `expire` after `ms`, and returns the way to call it off. A limit too long for a timer never expires. */
export function deadline(ms: number, expire: () => void): () => void {
  const timer = ms < 2 ** 31 ? setTimeout(expire, ms) : undefined
  return () => clearTimeout(timer)
}

/** Whether a value can be awaited. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** The result of a callback that nothing can wait for. Throws if it is a promise, whose own outcome then counts for nothing. */
export function synchronous<T>(result: T): T {
  if (!isThenable(result)) return result
  result.then(undefined, () => {})
  throw new Error('it returned a promise, and must be synchronous.')
}

/** Passes on the rejection of a callback that nobody awaits, if it was async. */
export function onRejection(result: unknown, handle: (cause: unknown) => void): void {
  if (isThenable(result)) result.then(undefined, handle)
}

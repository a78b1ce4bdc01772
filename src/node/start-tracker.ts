import { AsyncLocalStorage } from 'node:async_hooks'
import type { Platform } from '../host/platform.js'
import { isThenable } from '../scope/thenable.js'

/** Follows each module's `start` across its awaits. It is on only while one is under way, since it slows all promises. */
export function startTracker(): NonNullable<Platform['tracker']> {
  const storage = new AsyncLocalStorage<object>()
  let underWay = 0
  let checking = false
  const leave = (): void => {
    if (--underWay || checking) return
    checking = true
    queueMicrotask(() => {
      checking = false
      if (!underWay) storage.disable()
    })
  }
  return {
    current: () => storage.getStore(),
    run<T>(token: object, task: () => T): T {
      let result: T | undefined
      underWay++
      try {
        result = storage.run(token, task)
        return result
      } finally {
        if (isThenable(result)) result.then(leave, leave)
        else leave()
      }
    },
  }
}

import { effect } from '@preact/signals-core'
import type { Release } from '../../scope/scope.js'

/**
 * An effect that runs now, and after a change not again until `schedule` calls back. Meanwhile it watches nothing,
 * so fifty modules that start in a row do not have a long list worked out fifty times.
 */
export function lazyEffect(run: () => void, schedule: (again: () => void) => void): Release {
  let stop: Release | undefined
  let ended = false
  const start = (): void => {
    stop?.()
    if (ended) return
    let runs = 0
    stop = effect(() => void (runs++ ? schedule(start) : run()))
  }
  start()
  return () => {
    ended = true
    stop?.()
  }
}

import { effect } from '@preact/signals-core'
import type { Release, Scope } from '../../scope/scope.js'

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

/** Long enough for changes that belong together to be seen together. */
const pause = 100

/** An effect that is in no hurry: it runs shortly after it is made and after each change, until the scope ends. */
export function inBackground(scope: Scope, run: () => void): void {
  let timer: ReturnType<typeof setTimeout> | undefined
  const later = (again: () => void): void => {
    timer = setTimeout(again, pause)
  }
  later(() => scope.own(lazyEffect(run, later)))
  scope.own(() => clearTimeout(timer))
}

import { isThenable } from '../scope/thenable.js'

/** Takes note of one kind of thing that code may leave behind. */
export interface Tracker {
  /** Runs a task, and counts what it sets going. */
  run<T>(task: () => T): T
  /** Stops tracking, describes what is still there, and keeps that from harming later tests. */
  finish(): Promise<string[]>
}

/** Tracks the elements that are put straight into the page's head or body. `undefined` where there is no page. */
export function trackElements(): Tracker | undefined {
  if (typeof document !== 'object') return undefined
  const added = new Set<Element>()
  const present = (): Element[] => [...document.head.children, ...document.body.children]
  return {
    run(task) {
      const before = new Set(present())
      const note = (): void => {
        for (const element of present()) if (!before.has(element)) added.add(element)
      }
      try {
        const result = task()
        if (isThenable(result)) result.then(note, note)
        return result
      } finally {
        note()
      }
    },
    async finish() {
      return [...added]
        .filter((element) => element.isConnected)
        .map((element) => {
          element.remove()
          return `an element in the page: ${(element.cloneNode() as Element).outerHTML}`
        })
    },
  }
}

import type { Tracker } from './tracker.js'

/** Node's names for what keeps running until it is closed. */
const kinds = new Map([
  ['Timeout', 'a timer'],
  ['TCPSERVERWRAP', 'a server'],
  ['PIPESERVERWRAP', 'a server'],
  ['TCPWRAP', 'a socket'],
  ['UDPWRAP', 'a socket'],
  ['FSEVENTWRAP', 'a file watcher'],
  ['STATWATCHER', 'a file watcher'],
  ['PROCESSWRAP', 'a child process'],
  ['WORKER', 'a worker'],
])

/** How long a socket or a process that has been told to end may take over it, in milliseconds. */
const grace = 1000

// Asked for and not imported, because a browser must be able to load this file.
const builtin = globalThis.process?.getBuiltinModule
// Copied before a test can put fake timers in their place.
const timers = builtin && { ...builtin('node:timers') }

interface Handle {
  readonly type: string
  readonly resource: { hasRef?(): boolean; unref?(): unknown }
  readonly frames: readonly string[]
}

function callers(): string[] {
  const limit = Error.stackTraceLimit
  Error.stackTraceLimit = 30
  const { stack = '' } = new Error()
  Error.stackTraceLimit = limit
  const frames = stack.split('\n').map((line) => line.trim())
  return frames.filter((frame) => frame.startsWith('at ') && !frame.includes('track-handles.'))
}

const isNodes = (frame: string): boolean => /[( ]node:|<anonymous>\)$/.test(frame)

function describe(what: string, frames: readonly string[]): string {
  const place = frames.find((frame) => !isNodes(frame))
  return place ? `${what}, made ${place}` : what
}

/** Libraries keep timers and sockets that hold no process up. An interval of the module's own counts even so. */
function isRunning({ resource, frames }: Handle): boolean {
  const index = frames.findIndex((frame) => /setInterval.*node:timers/.test(frame))
  const caller = index < 0 ? undefined : frames[index + 1]
  return !!resource.hasRef?.() || (!!caller && !isNodes(caller) && !caller.includes('node_modules'))
}

/** Tracks timers, handles and listeners on `process`, across awaits and callbacks. `undefined` outside Node. */
export function trackHandles(): Tracker | undefined {
  if (!builtin) return undefined
  const { AsyncLocalStorage, createHook } = builtin('node:async_hooks')
  const inside = new AsyncLocalStorage<true>()
  const handles = new Map<number, Handle>()
  const listeners: { event: string; listener: () => void; frames: string[] }[] = []
  // These are opened at their first use, which must not count against a module that logs.
  void [process.stdout, process.stderr]
  const hook = createHook({
    init(id, type, _, resource) {
      if (kinds.has(type) && inside.getStore()) handles.set(id, { type, resource, frames: callers() })
    },
    destroy: (id) => void handles.delete(id),
  }).enable()
  const noteListener = (event: string, listener: () => void): void => {
    if (inside.getStore()) listeners.push({ event, listener, frames: callers() })
  }
  const events: NodeJS.EventEmitter = process
  events.on('newListener', noteListener)
  const running = (): Handle[] => [...handles.values()].filter(isRunning)

  return {
    run: (task) => inside.run(true, task),
    async finish() {
      // Node tells of what has been closed in the next turn of its loop.
      await new Promise((resolve) => timers.setImmediate(() => timers.setImmediate(resolve)))
      const isTimer = ({ type }: Handle): boolean => type === 'Timeout'
      const pending = running().filter(isTimer)
      for (const { resource } of pending) timers.clearTimeout(resource as NodeJS.Timeout)
      const open = (): Handle[] => running().filter((handle) => !isTimer(handle))
      for (let waited = 0; open().length && waited < grace; waited += 10) {
        await new Promise((resolve) => timers.setTimeout(resolve, 10))
      }
      const left = [...pending, ...open()]
      for (const { resource } of left) resource.unref?.()
      hook.disable()
      inside.disable()
      events.off('newListener', noteListener)
      const attached = listeners.filter(({ event, listener }) => events.listeners(event).includes(listener))
      for (const { event, listener } of attached) events.off(event, listener)
      return [
        ...left.map(({ type, frames }) => describe(kinds.get(type)!, frames)),
        ...attached.map(({ event, frames }) => describe(`a listener for "${String(event)}" on process`, frames)),
      ]
    },
  }
}

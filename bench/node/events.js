// Emitting to 10 synchronous subscribers.
import { perCall } from './measure.js'

const emitters = {
  async marquetry() {
    const { createHost, event } = await import('../../dist/index.node.js')
    const host = createHost()
    const Tick = event('tick')
    return { on: (handler) => host.on(Tick, handler), emit: () => host.emit(Tick, 1) }
  },

  async eventemitter3() {
    const { EventEmitter } = await import('eventemitter3')
    const emitter = new EventEmitter()
    return { on: (handler) => emitter.on('tick', handler), emit: () => emitter.emit('tick', 1) }
  },
}

export async function emit(name) {
  const emitter = await emitters[name]()
  const counts = new Int32Array(10)
  for (const index of counts.keys()) {
    emitter.on((step) => {
      counts[index] += step
    })
  }
  return perCall(emitter.emit, () => counts.every((count) => count && count === counts[0]), 200_000)
}

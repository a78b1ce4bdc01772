import { event } from 'marquetry'
import { expect, test } from 'vitest'
import { entry, gate, testHost } from '../support/host.js'

const Count = event<number>('count')
const User = event<string>('user', { replay: true })

test('reaches subscribers synchronously and in order, through their filters', () => {
  const { host } = testHost()
  const log: string[] = []
  host.on(Count, (n) => log.push(`even ${n}`), { filter: (n) => n % 2 === 0 })
  host.on(event<number>('count'), (n) => log.push(`any ${n}`))
  host.emit(Count, 1)
  host.emit(Count, 2)
  expect(log).toEqual(['any 1', 'even 2', 'any 2'])
})

test('settles when the async handlers have', async () => {
  const { host } = testHost()
  const slow = gate()
  const log: string[] = []
  host.on(Count, () => slow.promise.then(() => log.push('handled')))
  const emitted = host.emit(Count, 1).then(() => log.push('settled'))
  await new Promise(setImmediate)
  slow.open()
  await emitted
  expect(log).toEqual(['handled', 'settled'])
})

test('reports a failing handler against its own module, and stops nobody', async () => {
  const fail = () => {
    throw new Error('boom')
  }
  const { host, errors } = testHost({
    catalog: [entry('sync', (ctx) => ctx.on(Count, fail)), entry('async', (ctx) => ctx.on(Count, async () => fail()))],
  })
  await host.start()
  let heard = 0
  host.on(Count, () => heard++)
  await host.emit(Count, 1)
  expect([heard, errors.map(({ module }) => module)]).toEqual([1, ['sync', 'async']])
})

test('calls neither a handler that left nor one that joined in the same round', () => {
  const { host } = testHost()
  const log: string[] = []
  host.on(Count, () => {
    leave()
    host.on(Count, () => log.push('joined'))
  })
  const leave = host.on(Count, () => log.push('left'))
  host.emit(Count, 1)
  expect(log).toEqual([])
})

test('replays the last value to a late module, for as long as its emitter runs', async () => {
  const log: unknown[] = []
  const session = entry('session', (ctx) => [ctx.emit(User, 'first'), ctx.emit(User, 'last'), ctx.emit(Count, 1)])
  const late = entry('late', (ctx) => [ctx.on(User, (user) => log.push(user)), ctx.on(Count, (n) => log.push(n))], {
    load: 'on-demand',
  })
  const { host } = testHost({ catalog: [session, late] })
  await host.start()
  await host.load('late')
  await host.unload('session')
  host.on(User, (user) => log.push(user))
  expect(log).toEqual(['last'])
})

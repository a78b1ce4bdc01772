import { contract, event } from 'marquetry'
import { expect, test } from 'vitest'
import { gate, testHost } from '../support/host.js'

const Name = contract<string>('name')
const Tick = event('tick')

test('cleans up newest first, child scopes and disposables included, and awaits each', async () => {
  const { host } = testHost()
  const log: string[] = []
  const scope = host.scope()
  scope.own(() => log.push('function'))
  scope.scope().own({ [Symbol.dispose]: () => log.push('child') })
  scope.own({
    [Symbol.asyncDispose]: () => new Promise<void>((done) => setImmediate(() => done(void log.push('async')))),
  })
  scope.own({ dispose: () => log.push('method') })
  await scope.dispose()
  expect(log).toEqual(['method', 'async', 'child', 'function'])
})

test('carries on past errors in clean-up, reports them all, and can be disposed again', async () => {
  const { host, errors } = testHost()
  const scope = host.scope()
  let runs = 0
  scope.own(() => runs++)
  scope.own(() => Promise.reject(new Error('later')))
  scope.own(() => {
    throw new Error('now')
  })
  await Promise.all([scope.dispose(), scope.dispose()])
  await scope.dispose()
  expect(runs).toBe(1)
  expect(errors.map(({ code, cause }) => `${code} ${cause}`)).toEqual([
    'cleanup-failed Error: now',
    'cleanup-failed Error: later',
  ])
})

test('gives up on a clean-up that hangs, says so, and runs the rest', async () => {
  const { host, errors } = testHost({ timeouts: { stop: 5 } })
  const scope = host.scope()
  let ran = false
  scope.own(() => (ran = true))
  scope.own(() => gate().promise)
  await scope.dispose()
  expect([ran, errors[0].code]).toEqual([true, 'timeout'])
})

test('aborts signals and silences subscriptions as soon as disposal begins', async () => {
  const { host } = testHost()
  const scope = host.scope()
  const child = scope.scope()
  const { signal } = child
  const slow = gate()
  let heard = 0
  child.on(Tick, () => heard++)
  scope.own(() => slow.promise)
  const disposal = scope.dispose()
  host.emit(Tick)
  expect([signal.aborted, scope.signal.aborted, heard]).toEqual([true, true, 0])
  slow.open()
  await disposal
})

test('disposes at once whatever is registered on a disposed scope', async () => {
  const { host } = testHost()
  const scope = host.scope()
  await scope.dispose()
  const log: string[] = []
  scope.own(() => log.push('cleaned'))
  scope.on(Tick, () => log.push('heard'))
  scope.provide(Name, () => 'late', { private: false })
  host.emit(Tick)
  expect([log, host.all(Name), scope.scope().signal.aborted]).toEqual([['cleaned'], [], true])
  expect(() => scope.get(Name)).toThrow('[disposed]')
})

test('undoes one registration ahead of the scope, once', async () => {
  const { host } = testHost()
  let runs = 0
  const release = host.own(() => runs++)
  host.provide(Name, () => 'gone')()
  release()
  release()
  expect(host.find(Name)).toBeUndefined()
  await host.dispose()
  expect(runs).toBe(1)
})

test('lets a clean-up use the services that were there before it', async () => {
  const { host } = testHost()
  let name: string | undefined
  host.provide(Name, () => 'still here')
  host.own(() => (name = host.get(Name)))
  await host.dispose()
  expect(name).toBe('still here')
})

test('ends a scope with the one that it lives within, whose providers it sees', async () => {
  const { host } = testHost()
  const window = host.scope()
  window.provideValue(Name, 'second window')
  const view = host.scope().scope({ within: window })
  expect(view.get(Name)).toBe('second window')
  await window.dispose()
  expect(view.signal.aborted).toBe(true)
})

test('names the mistake when it is given something that it cannot use', () => {
  const { host } = testHost()
  expect(() => host.own(42 as never)).toThrow('no function or disposable')
  expect(() => host.provide(Name, 'text' as never)).toThrow('provideValue')
  expect(() => host.provide(Name, () => '', { lifetime: 'forever' as never })).toThrow('singleton, scoped or transient')
  expect(() => contract('')).toThrow('needs an id')
})

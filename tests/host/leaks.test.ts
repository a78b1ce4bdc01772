import { getEventListeners } from 'node:events'
import { contract, createHost, event, Introspection, Modules } from 'marquetry'
import { expect, test } from 'vitest'
import { entry, testHost } from '../support/host.js'

const Service = contract<object>('service')
const Handle = contract<object>('handle')
const Shared = contract<object>('shared')
const Changed = event<object>('changed', { replay: true })
const cycles = 1000

/** A host with two modules that use every kind of registration, and weak references to all that they make. */
async function busyHost() {
  const made: WeakRef<object>[] = []
  const track = <T extends object>(value: T) => (made.push(new WeakRef(value)) ? value : value)
  const base = (version: string, fails = false) =>
    entry(
      'base',
      async (ctx) => {
        const state = track({})
        track(ctx)
        ctx.provide(Service, () => track({ state, shared: ctx.get(Shared), dispose() {} }))
        ctx.provide(Handle, (scope) => track({ scope, state }), { lifetime: 'scoped' })
        ctx.decorate(Shared, (inner) => track({ inner, state }))
        ctx.on(Changed, () => state)
        ctx.emit(Changed, state)
        ctx.handOver(() => state)
        ctx.get(Introspection).onEvent(() => state)
        track(ctx.scope()).provideValue(Shared, state)
        track(ctx.get(Modules))
        if (fails) throw new Error('planned')
      },
      { version },
    )
  const user = entry(
    'user',
    (ctx) => {
      const used = track([ctx, ctx.get(Service), ctx.get(Handle)])
      ctx.own(ctx.offers(Service).subscribe(() => used))
    },
    { dependsOn: ['base'] },
  )
  const { host } = testHost({ catalog: [base('1.0.0'), user], onError() {} })
  host.provide(Shared, () => ({}))
  host.offers(Service).subscribe(() => {})
  host.modules.subscribe(() => {})
  await host.start()
  const alive = async () => {
    await new Promise(setImmediate)
    globalThis.gc!()
    return made.filter((reference) => reference.deref()).length
  }
  return { host, base, made, alive, use: () => [host.get(Handle), host.get(Shared), host.all(Service)].length }
}

test('nothing of a module is kept after 1,000 loads and unloads', async () => {
  const { host, made, alive, use } = await busyHost()
  const before = [getEventListeners(host.signal, 'abort').length, process.getActiveResourcesInfo().length]
  expect(await alive()).toBeGreaterThan(5)
  for (let cycle = 0; cycle < cycles; cycle++) {
    await host.load('user')
    use()
    await host.unload('base')
  }
  expect(made.length).toBeGreaterThan(cycles * 8)
  await expect.poll(alive).toBe(0)
  expect(getEventListeners(host.signal, 'abort').length).toBe(before[0])
  expect(process.getActiveResourcesInfo().length).toBeLessThanOrEqual(before[1] + 2)
})

test('only the current version is kept after 1,000 replacements, half of which fail', async () => {
  const { host, base, alive, use } = await busyHost()
  use()
  const oneVersion = await alive()
  for (let cycle = 1; cycle <= cycles; cycle++) {
    await host.replace(base(`1.0.${cycle}`, cycle % 2 === 1)).catch(() => {})
    use()
  }
  await expect.poll(alive).toBeLessThanOrEqual(oneVersion)
})

test('a parent keeps neither its disposed child scopes nor its disposed child hosts', async () => {
  const { host, made, alive } = await busyHost()
  const before = await alive()
  for (let cycle = 0; cycle < cycles; cycle++) {
    const child = cycle % 2 ? host.scope() : createHost({ parent: host })
    made.push(new WeakRef(child))
    child.on(Changed, () => child.get(Handle))
    await child.dispose()
  }
  await expect.poll(alive).toBeLessThanOrEqual(before)
})

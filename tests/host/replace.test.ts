import { contract, event, ModuleRefused, ModuleReplaced, Modules } from 'marquetry'
import { expect, test } from 'vitest'
import { entry, gate, testHost } from '../support/host.js'

const Price = contract<number>('price')
const Ping = event<string>('ping')
const boom = () => {
  throw new Error('boom')
}
const prices = (major: number, more = (_ctx) => {}, fields = {}) =>
  entry(
    'prices',
    (ctx) => {
      ctx.provide(Price, () => major)
      return more(ctx)
    },
    { version: `${major}.0.0`, ...fields },
  )

test('swaps a module and its dependents at once, and only then disposes the old ones, dependents first', async () => {
  const log: string[] = []
  const track = (name) => (ctx) => {
    const label = `${name} on ${ctx.get(Price)}`
    log.push(`start ${label}`)
    ctx.own(() => log.push(`stop ${label}`))
  }
  const { host, errors } = testHost({
    catalog: [prices(1, track('prices')), entry('orders', track('orders'), { dependsOn: ['prices'] })],
  })
  await host.start()
  const seen: string[] = []
  host.modules.subscribe((all) => seen.push(all.map(({ version, state }) => `${version} ${state}`).join()))
  await host.replace(prices(2, track('prices')))
  expect(log.slice(2)).toEqual(['start prices on 2', 'start orders on 2', 'stop orders on 1', 'stop prices on 1'])
  expect(seen).toEqual(['1.0.0 running,0.0.0 running', '2.0.0 running,0.0.0 running'])
  expect(host.get(Price)).toBe(2)
  expect(errors).toEqual([])
})

test('keeps the old version running when the new one throws in start', async () => {
  let stopped = false
  const { host, errors } = testHost({ catalog: [prices(1, (ctx) => ctx.own(() => (stopped = true)))] })
  await host.start()
  const before = host.status('prices')
  await expect(host.replace(prices(2, boom))).rejects.toMatchObject({ code: 'start-failed', module: 'prices' })
  expect(host.status('prices')).toBe(before)
  expect([host.all(Price), stopped, errors.length]).toEqual([[1], false, 1])
})

test('keeps the old versions when a dependent fails on the new one', async () => {
  const orders = entry('orders', (ctx) => ctx.get(Price) === 2 && boom(), { dependsOn: ['prices'] })
  const { host, states } = testHost({ catalog: [prices(1), orders] })
  await host.start()
  await expect(host.replace(prices(2))).rejects.toMatchObject({ module: 'orders' })
  expect([host.get(Price), states()]).toEqual([1, { prices: 'running', orders: 'running' }])
})

test('refuses a version that breaks the range of a running module, before any of it runs', async () => {
  const { host } = testHost({ catalog: [prices(1), entry('orders', undefined, { dependsOn: { prices: '^1.0.0' } })] })
  await host.start()
  await expect(host.replace(prices(2, boom))).rejects.toMatchObject({ code: 'version-conflict' })
})

test('hides the providers and events of the new version until the swap', async () => {
  const heard: string[] = []
  const [reached, hold] = [gate(), gate()]
  const { host } = testHost({ catalog: [prices(1, (ctx) => ctx.on(Ping, (text) => heard.push(`old: ${text}`)))] })
  await host.start()
  host.on(Ping, (text) => heard.push(`host: ${text}`))
  const replacing = host.replace(
    prices(2, async (ctx) => {
      await ctx.emit(Ping, 'hello')
      ctx.on(Ping, (text) => heard.push(`new: ${text}`))
      reached.open()
      await hold.promise
    }),
  )
  await reached.promise
  host.emit(Ping, 'during')
  expect(host.all(Price)).toEqual([1])
  hold.open()
  await replacing
  host.emit(Ping, 'after')
  expect(heard).toEqual(['old: during', 'host: during', 'host: hello', 'host: after', 'new: after'])
})

test('hands on the state as it is at the moment of the swap', async () => {
  let count = 1
  const taken: unknown[] = []
  const { host } = testHost({ catalog: [prices(1, (ctx) => ctx.handOver(() => count))] })
  await host.start()
  await host.replace(
    prices(2, (ctx) => {
      ctx.takeOver((...args) => taken.push(args))
      count = 5
    }),
  )
  expect(taken).toEqual([[5, '1.0.0']])
})

test('keeps the old version when the new one cannot take its state', async () => {
  const { host } = testHost({ catalog: [prices(1, (ctx) => ctx.handOver(() => 1))] })
  await host.start()
  await expect(host.replace(prices(2, (ctx) => ctx.takeOver(boom)))).rejects.toThrow('failed to take over: boom')
  expect(host.get(Price)).toBe(1)
})

test('stops an exclusive module first, and starts it again with its state if its successor fails', async () => {
  const log: string[] = []
  const server = (major: number, more = () => {}) => ({
    name: 'server',
    version: `${major}.0.0`,
    module: {
      exclusive: true,
      start(ctx) {
        log.push(`open ${major}`)
        ctx.own(async () => log.push(`close ${major}`))
        ctx.handOver(() => `from ${major}`)
        ctx.takeOver((state) => log.push(`${major} took ${state}`))
        more()
      },
    },
  })
  const { host, states } = testHost({ catalog: [server(1), entry('routes', undefined, { dependsOn: ['server'] })] })
  await host.start()
  const away: string[] = []
  host.replacing.subscribe((names) => away.push(`${names} ${host.status('routes')?.state}`))
  await expect(host.replace(server(2, boom))).rejects.toThrow('boom')
  expect(states()).toEqual({ server: 'running', routes: 'running' })
  expect(away).toEqual([' running', 'server,routes running', ' running'])
  await host.replace(server(3))
  expect(states()).toEqual({ server: 'running', routes: 'running' })
  expect(log).toEqual([
    ...['open 1', 'close 1', 'open 2', 'close 2', 'open 1', '1 took from 1'],
    ...['close 1', 'open 3', '3 took from 1'],
  ])
})

test('takes along a dependent that was loaded while the new version was starting', async () => {
  const [reached, hold] = [gate(), gate()]
  const seen: number[] = []
  const late = entry('late', (ctx) => seen.push(ctx.get(Price)), { dependsOn: ['prices'], load: 'on-demand' })
  const { host, states } = testHost({ catalog: [prices(1), late] })
  await host.start()
  const replacing = host.replace(prices(2, () => Promise.all([reached.open(), hold.promise])))
  await reached.promise
  await host.load('late')
  hold.open()
  await replacing
  expect([seen, states()]).toEqual([[1, 2], { prices: 'running', late: 'running' }])
})

test('lets an unload win over a replacement that is under way', async () => {
  const reached = gate()
  const { host } = testHost({ catalog: [prices(1)] })
  await host.start()
  const replacing = host.replace(prices(2, () => Promise.all([reached.open(), gate().promise])))
  await reached.promise
  await Promise.all([host.unload('prices'), replacing])
  expect(host.status('prices')).toMatchObject({ state: 'idle', version: '2.0.0' })
  expect(host.all(Price)).toEqual([])
})

test('mends a failed module, and starts those that failed because of it', async () => {
  const { host, states } = testHost({
    catalog: [prices(1, boom), entry('orders', undefined, { dependsOn: ['prices'] })],
  })
  await host.start()
  await host.replace(prices(2))
  expect(states()).toEqual({ prices: 'running', orders: 'running' })
})

test('only changes the entry of a module that is not loaded', async () => {
  const { host } = testHost({ catalog: [prices(1, boom, { load: 'on-demand' })] })
  await host.start()
  await host.get(Modules).replace(prices(2))
  expect(host.status('prices')).toMatchObject({ state: 'idle', version: '2.0.0' })
  await host.load('prices')
  expect(host.get(Price)).toBe(2)
})

test('tells each version when it becomes the current one and when it ceases to be, before observers see it', async () => {
  const log: string[] = []
  const telling = (major: number) => prices(major, (ctx) => ctx.onCurrent((current) => log.push(`${major} ${current}`)))
  const { host } = testHost({ catalog: [telling(1)] })
  await host.start()
  host.offers(Price).subscribe(() => log.push(`sees ${host.find(Price)}`))
  await host.replace(telling(2))
  expect(log).toEqual(['1 true', 'sees 1', '1 false', '2 true', 'sees 2'])
})

test('tells of each new version of a running module, whether it is taken or refused', async () => {
  const version = (name: string, version: string, start = () => {}) => entry(name, start, { version })
  const broken = () => {
    throw new Error('no')
  }
  let modules = [version('a', '1.0.0'), version('b', '1.0.0')]
  const { host } = testHost({ catalog: [{ name: 'list', read: () => ({ modules }) }] })
  const heard: string[] = []
  host.on(ModuleReplaced, ({ name, from, to }) => heard.push(`${name} ${from} to ${to}`))
  host.on(ModuleRefused, ({ name, from, to, error }) => heard.push(`${name} ${from} not ${to}: ${error.code}`))
  await host.start()
  modules = [version('a', '2.0.0', broken), version('b', '2.0.0'), version('new', '1.0.0')]
  await host.refresh()
  await host.replace(version('a', '3.0.0'))
  await expect(host.replace(version('b', '3.0.0', broken))).rejects.toThrow('no')
  expect(heard).toEqual([
    'a 1.0.0 not 2.0.0: start-failed',
    'b 1.0.0 to 2.0.0',
    'a 1.0.0 to 3.0.0',
    'b 2.0.0 not 3.0.0: start-failed',
  ])
})

test('keeps the old version when takeOver is async, and reports each other async callback that fails', async () => {
  const later = async () => boom()
  const { host, errors } = testHost({
    catalog: [prices(1, (ctx) => ctx.handOver(() => 1)), entry('maybe', undefined, { when: async () => false })],
    setup: later,
  })
  await host.start()
  await expect(host.replace(prices(2, (ctx) => ctx.takeOver(later)))).rejects.toThrow(/take over.*must be synchronous/)
  expect(host.get(Price)).toBe(1)
  await host.replace(prices(3, (ctx) => [ctx.handOver(later), ctx.onCurrent((current) => current && later())]))
  await host.replace(prices(4, (ctx) => ctx.takeOver(boom)))
  expect(host.get(Price)).toBe(4)
  expect(errors.map(({ reason }) => reason)).toEqual([
    'setup() failed: boom',
    expect.stringMatching(/"maybe".*"when".*must be synchronous/),
    expect.stringMatching(/take over/),
    expect.stringMatching(/onCurrent: boom/),
    expect.stringMatching(/hand over.*must be synchronous/),
  ])
})

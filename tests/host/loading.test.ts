import { contract, defineModule, event, Introspection, ModuleChanged, Modules } from 'marquetry'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { entry, gate, testHost } from '../support/host.js'

const Text = contract<string>('text')
const lazy = { load: 'on-demand' }
const boom = () => {
  throw new Error('boom')
}

describe('starting', () => {
  test('shows that lazily imported code is there while its module waits for a dependency', async () => {
    const code = gate()
    const late = { name: 'late', dependsOn: ['slow'], module: () => code.promise.then(() => ({ start() {} })) }
    const { host } = testHost({ catalog: [entry('slow', () => new Promise(() => {})), late] })
    host.start()
    await expect.poll(() => host.status('late')?.state).toBe('loading')
    code.open()
    await expect.poll(() => host.status('late')?.timings.downloaded).toBeTypeOf('number')
  })

  test('follows dependencies, and catalog order among the ready', async () => {
    const log: string[] = []
    const logged = (name: string, ...dependsOn: string[]) => entry(name, () => log.push(name), { dependsOn })
    const { host } = testHost({
      catalog: [logged('A', 'D'), logged('D', 'B'), logged('B'), logged('E'), logged('F', 'B')],
    })
    expect(host.status('A')?.state).toBe('idle')
    await host.start()
    expect(log).toEqual(['B', 'D', 'A', 'E', 'F'])
  })

  test('begins all downloads together, and lets a slow one hold up only its dependents', async () => {
    const asked: string[] = []
    const slow = gate()
    const fetched = (name: string, wait: unknown, dependsOn: string[] = []) => ({
      name,
      dependsOn,
      module: async () => (asked.push(name) && (await wait)) || { start() {} },
    })
    const { host, states } = testHost({
      catalog: [fetched('slow', slow.promise), fetched('after', 0, ['slow']), fetched('free', 0)],
    })
    const starting = host.start()
    await expect.poll(states).toEqual({ slow: 'loading', after: 'loading', free: 'running' })
    expect(asked).toEqual(['slow', 'after', 'free'])
    slow.open()
    expect((await starting).running).toHaveLength(3)
  })

  test('shares one attempt among concurrent loads, and loads dependencies with it', async () => {
    let starts = 0
    const { host, states } = testHost({
      catalog: [entry('a', () => starts++, lazy), entry('b', () => starts++, { ...lazy, dependsOn: ['a'] })],
    })
    await host.start()
    expect(starts).toBe(0)
    await Promise.all([host.load('b'), host.load('b'), host.load('a')])
    expect([starts, states()]).toEqual([2, { a: 'running', b: 'running' }])
  })

  test('a failure takes down only dependents, leaves nothing registered, and can be retried', async () => {
    let broken = true
    let cleaned = 0
    const flaky = entry('flaky', (ctx) => {
      ctx.provideValue(Text, 'flaky')
      ctx.own(async () => cleaned++)
      if (broken) boom()
    })
    const { host, errors, states } = testHost({
      catalog: [flaky, entry('user', undefined, { dependsOn: ['flaky'] }), entry('other')],
    })
    expect(await host.start()).toMatchObject({ running: ['other'], failed: ['flaky', 'user'] })
    expect([host.all(Text), cleaned, errors.map(({ code }) => code)]).toEqual([
      [],
      1,
      ['start-failed', 'dependency-failed'],
    ])
    expect(host.status('flaky')?.error).toMatchObject({ module: 'flaky', cause: { message: 'boom' } })
    await expect(host.load('user')).rejects.toThrow('"flaky" 0.0.0 failed to start: boom')
    broken = false
    await host.load('user')
    expect([states(), host.status('flaky')?.error]).toEqual([
      { flaky: 'running', user: 'running', other: 'running' },
      undefined,
    ])
  })

  test('tells of each state with progress and timings', async () => {
    const loader = {
      accepts: () => true,
      async load(_entry, { progress }) {
        progress(40, 100)
        progress(100, 100)
        return { default: { start() {} } }
      },
    }
    const { host } = testHost({
      catalog: [{ name: 'a', entry: 'a.js', files: { 'a.js': { size: 100 } } }],
      loaders: [loader],
    })
    const seen: string[] = []
    host.on(ModuleChanged, ({ state, progress }) => seen.push(`${state} ${progress.loaded}/${progress.total}`))
    await host.start()
    await host.unload('a')
    expect(seen).toEqual([
      'loading 0/100',
      'loading 40/100',
      'loading 100/100',
      'starting 100/100',
      'running 100/100',
      'stopping 100/100',
      'idle 0/100',
    ])
    const { requested, downloaded, starting, running, stopped } = host.status('a')!.timings
    const times = [requested, downloaded, starting, running, stopped] as number[]
    expect(times.every(Number.isFinite) && times).toEqual(times.toSorted((a, b) => a - b))
  })

  test('lets a module list all modules and load another', async () => {
    let listed: string[] = []
    const first = entry('first', async (ctx) => {
      await ctx.get(Modules).load('second')
      listed = ctx.get(Modules).modules.value.map(({ name, version, state }) => `${name} ${version} ${state}`)
    })
    await testHost({ catalog: [first, entry('second', undefined, { ...lazy, version: '1.2.3' })] }).host.start()
    expect(listed).toEqual(['first 0.0.0 starting', 'second 1.2.3 running'])
  })

  test('names the nearest module when asked for an unknown one', async () => {
    const { host } = testHost({ catalog: [entry('orders')] })
    await expect(host.load('order')).rejects.toThrow('no module "order". Did you mean "orders"? [unknown-module]')
    expect(host.status('order')).toBeUndefined()
  })

  test('runs and unloads a chain of 10,000 modules, each using the first', async () => {
    const catalog = Array.from({ length: 10_000 }, (_, i) =>
      entry(`m${i}`, (ctx) => (i ? ctx.get(Text) : ctx.provideValue(Text, 'root')), {
        dependsOn: i ? [`m${i - 1}`] : [],
      }),
    )
    const { host } = testHost({ catalog: catalog.reverse() })
    expect((await host.start()).running).toHaveLength(10_000)
    await host.replace(catalog.at(-1)!)
    await host.unload('m0')
    expect(host.modules.value.filter(({ state }) => state === 'idle')).toHaveLength(10_000)
  })
})

describe('unloading', () => {
  test('stops dependents first, awaiting each, while their dependencies still work', async () => {
    const log: string[] = []
    const base = entry('base', (ctx) => [ctx.provideValue(Text, 'base'), ctx.own(() => log.push('base'))])
    const top = entry(
      'top',
      (ctx) => ctx.own(() => new Promise(setImmediate).then(() => log.push(`top with ${ctx.get(Text)}`))),
      { dependsOn: ['base'] },
    )
    const { host, states } = testHost({ catalog: [base, top, entry('other')] })
    await host.start()
    await host.unload('base')
    expect([log, states()]).toEqual([['top with base', 'base'], { base: 'idle', top: 'idle', other: 'running' }])
  })

  test('makes a new load wait until the old clean-up is done', async () => {
    const log: string[] = []
    const slow = gate()
    const { host } = testHost({
      catalog: [entry('a', (ctx) => log.push('start') && ctx.own(() => slow.promise.then(() => log.push('stop'))))],
    })
    await host.start()
    const both = Promise.all([host.unload('a'), host.load('a')])
    await new Promise(setImmediate)
    slow.open()
    await both
    expect(log).toEqual(['start', 'stop', 'start'])
  })

  test('disposing the host stops modules before its own services, and refuses more work', async () => {
    const log: string[] = []
    const { host } = testHost({ catalog: [entry('a', (ctx) => ctx.own(() => log.push('module')))] })
    await host.start()
    host.own(() => log.push('host'))
    await host.dispose()
    expect(log).toEqual(['module', 'host'])
    await expect(host.load('a')).rejects.toMatchObject({ code: 'disposed' })
  })
})

describe('misbehaving modules', () => {
  test('one that never finishes starting fails at the time limit, and what it registers later is dropped', async () => {
    const late = gate()
    const finished = gate()
    const stuck = entry('stuck', async (ctx) => {
      await late.promise
      ctx.provideValue(Text, 'late')
      ctx.own(finished.open)
    })
    const { host } = testHost({ catalog: [stuck, entry('fine')], timeouts: { start: 5 } })
    expect(await host.start()).toMatchObject({ running: ['fine'], errors: [{ code: 'timeout', module: 'stuck' }] })
    late.open()
    await finished.promise
    expect([host.all(Text), host.status('stuck')?.state]).toEqual([[], 'failed'])
  })

  test('one whose code never comes fails at the time limit', async () => {
    const { host } = testHost({
      catalog: [{ name: 'a', module: () => gate<object>().promise }],
      timeouts: { download: 5 },
    })
    await expect(host.load('a')).rejects.toThrow(/no progress for 5 ms.*\[timeout\]/)
  })

  test('one that throws on import, or throws something that is no error, is named', async () => {
    const odd = entry('odd', () => Promise.reject(Object.create(null)))
    const { host } = testHost({ catalog: [{ name: 'a', module: boom }, odd] })
    expect((await host.start()).errors).toMatchObject([
      { code: 'import-failed', module: 'a' },
      { code: 'start-failed', module: 'odd' },
    ])
  })

  test('one that throws and hangs in clean-up is unloaded all the same', async () => {
    const { host, errors } = testHost({
      catalog: [entry('a', (ctx) => [ctx.own(boom), ctx.own(() => gate().promise)])],
      timeouts: { stop: 5 },
    })
    await host.start()
    await host.unload('a')
    expect([host.status('a')?.state, errors.map(({ code, module }) => `${code} ${module}`)]).toEqual([
      'idle',
      ['timeout a', 'cleanup-failed a'],
    ])
  })

  test.each([
    ['through Modules', (ctx) => ctx.get(Modules).unload('a')],
    ['by disposing its scope', (ctx) => ctx.dispose()],
  ])('one that unloads itself %s while it starts ends up idle', async (_how, start) => {
    const { host } = testHost({ catalog: [entry('a', start)] })
    await expect(host.load('a')).rejects.toMatchObject({ code: 'cancelled' })
    expect(host.status('a')?.state).toBe('idle')
  })

  test('one that is unloaded while it downloads has the download aborted, and never starts', async () => {
    const asked = gate<AbortSignal>()
    const arrival = gate<object>()
    const loaders = [{ accepts: () => true, load: (_entry, { signal }) => asked.open(signal) ?? arrival.promise }]
    const { host, errors } = testHost({ catalog: [{ name: 'a', entry: 'a.js' }], loaders })
    const loading = host.load('a').catch(({ code }) => code)
    const signal = await asked.promise
    await host.unload('a')
    arrival.open({ default: { start: boom } })
    await new Promise(setImmediate)
    expect([await loading, signal.aborted, host.status('a')?.state, errors]).toEqual(['cancelled', true, 'idle', []])
  })

  test.each([
    ['through Modules', (ctx, _host) => ctx.get(Modules).load('b')],
    ['through the host', (_ctx, host) => host.load('b')],
  ])('one that awaits the load of its own dependent %s gets an error, not a deadlock', async (_how, load) => {
    const a = entry('a', (ctx) => new Promise(setImmediate).then(() => load(ctx, host)))
    const { host } = testHost({ catalog: [a, entry('b', undefined, { ...lazy, dependsOn: ['a'] })] })
    expect((await host.start()).errors).toMatchObject([{ cause: { code: 'load-deadlock' } }])
  })

  test('two that await the load of each other get an error', async () => {
    const loading = (name: string, other: string) => entry(name, (ctx) => ctx.get(Modules).load(other))
    const { host } = testHost({ catalog: [loading('a', 'b'), loading('b', 'a')] })
    expect((await host.start()).errors[1].message).toContain('"b" cannot await the load of "a"')
  })

  test('one may ask for its dependent without awaiting it', async () => {
    const { host, states, errors } = testHost({
      catalog: [
        entry('a', (ctx) => void ctx.get(Modules).load('b')),
        entry('b', undefined, { ...lazy, dependsOn: ['a'] }),
      ],
    })
    await host.start()
    await expect.poll(states).toEqual({ a: 'running', b: 'running' })
    expect(errors).toEqual([])
  })
})

describe('checks before a start', () => {
  test('code that declares another version than its entry is refused, naming both', async () => {
    const { host } = testHost({ catalog: [{ name: 'a', version: '2.0.0', module: { version: '1.9.0', start: boom } }] })
    await expect(host.load('a')).rejects.toThrow(
      /is 2.0.0 in the catalog, but its code declares 1.9.0.*\[version-mismatch\]/,
    )
  })

  test('an entry with no such export lists the exports that there are', async () => {
    const { host } = testHost({
      catalog: [{ name: 'a', export: 'Orders', module: async () => ({ orders: { start() {} } }) }],
    })
    await expect(host.load('a')).rejects.toThrow(/export "Orders".*Its exports: "orders".*\[missing-export\]/)
  })

  test('a shared library out of range is refused before the code is fetched', async () => {
    const { host } = testHost({
      catalog: [{ name: 'a', module: boom, shared: { react: '^18.0.0' } }],
      shared: { react: '19.1.0' },
    })
    await expect(host.load('a')).rejects.toThrow('needs react ^18.0.0, but the host shares 19.1.0')
  })

  test("config is the entry's under the host's, checked and completed by the schema", async () => {
    const configs: unknown[] = []
    const schema = v.object({ url: v.string(), size: v.number(), retries: v.optional(v.number(), 3) })
    const module = defineModule({ config: schema, start: (ctx) => configs.push(ctx.config) })
    const checkedLater = { ...module, config: v.objectAsync(schema.entries) }
    const { host } = testHost({
      catalog: [
        { name: 'good', module, config: { url: '/a', size: 1 } },
        { name: 'bad', module: checkedLater, config: { url: '/a', size: 'big' } },
      ],
      config: { good: { size: 2 } },
    })
    const { errors } = await host.start()
    expect(configs).toEqual([{ url: '/a', size: 2, retries: 3 }])
    expect(errors).toMatchObject([
      { code: 'invalid-config', module: 'bad', message: expect.stringContaining('config.size: Invalid type') },
    ])
  })
})

describe('extension points', () => {
  test('loaders are asked in order, and once for a file that modules share', async () => {
    const log: string[] = []
    const loader = (name: string, ending: string) => ({
      accepts: ({ entry }) => entry.endsWith(ending),
      load: async ({ entry }) =>
        log.push(`${name} ${entry}`) && { W: { start() {} }, Y: { start() {} }, X: { start() {} } },
    })
    const members = [
      { name: 'W', export: 'W' },
      { name: 'Y', export: 'Y' },
      { name: 'X', export: 'X', ...lazy },
    ]
    const { host } = testHost({
      catalog: [{ entry: 'app:/wy.js', modules: members as never }],
      loaders: [loader('wasm', '.wasm'), loader('first', '.js')],
      use: [{ loaders: [loader('second', '.js')] }],
    })
    expect((await host.start()).running).toEqual(['W', 'Y'])
    await host.load('X')
    expect(log).toEqual(['first app:/wy.js'])
  })

  test('a wrapper runs around each start, and cannot hide its failure', async () => {
    const log: string[] = []
    const wrapStart = async (start, ctx) => {
      log.push(`before ${ctx.module}`)
      await start().catch(() => {})
      log.push(`after ${ctx.module}`)
    }
    const { host } = testHost({
      catalog: [entry('a', () => log.push('a')), entry('b', boom, { dependsOn: ['a'] })],
      wrapStart,
    })
    expect((await host.start()).failed).toEqual(['b'])
    expect(log).toEqual(['before a', 'a', 'after a', 'before b', 'after b'])
  })

  test('failures go to onError in place of the logger, and states to the logger', async () => {
    const lines: string[] = []
    const log = (line) => lines.push(String(line))
    const logger = { debug: log, info: log, warn: log, error: log }
    await testHost({ catalog: [entry('a', boom)], logger, onError: ({ code }) => log(code) }).host.start()
    expect(lines).toEqual(
      ['loading', 'starting', 'stopping']
        .map((state) => `Module "a" 0.0.0 is ${state}.`)
        .concat('start-failed', 'Module "a" 0.0.0 is failed.'),
    )
  })

  test('introspection tells who provides, uses and emits', async () => {
    const Ping = event<number>('ping')
    const user = entry('user', (ctx) => [ctx.get(Text), ctx.emit(Ping, 7)], { dependsOn: ['base'] })
    const { host } = testHost({ catalog: [entry('base', (ctx) => ctx.provideValue(Text, '')), user] })
    const inside = host.get(Introspection)
    const events: unknown[] = []
    inside.onEvent((info) => info.module && events.push(info))
    await host.start()
    expect(inside.providers().filter(({ module }) => module)).toMatchObject([
      { contract: 'text', module: 'base', lifetime: 'singleton' },
    ])
    expect([inside.uses('user'), events]).toEqual([['text'], [{ event: 'ping', payload: 7, module: 'user' }]])
  })
})

test('warns of a pin or a setting for a name that looks misspelt, and not of one for a module yet to come', async () => {
  const { host, warnings } = testHost({
    catalog: [entry('orders')],
    pins: { ordres: '*' },
    config: { order: {}, billing: {} },
  })
  await host.start()
  expect(warnings).toEqual(['ordres', 'order'].map((name) => expect.stringMatching(`"${name}".*Did you mean "orders"`)))
})

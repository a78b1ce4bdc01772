import { computed, createHost, type HostOptions, signal } from 'marquetry'
import { Commands, commands, Menus, ui } from 'marquetry/ui'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { entry, gate, testHost } from '../../support/host.js'

async function started(catalog: HostOptions['catalog'] = []) {
  const { host, errors, states } = testHost({ catalog, use: [commands()] })
  await host.start()
  return { host, errors, states, ...host.get(Commands) }
}
const adding = (name: string, definition: object, fields = {}) =>
  entry(name, (ctx) => ctx.get(Commands).add(definition), fields)
const untilAborted = (_: unknown, signal: AbortSignal) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))

describe('a command', () => {
  it('follows the signals that canRun reads, and refuses to run while it is false', async () => {
    const { add } = await started()
    const limit = signal(1)
    const command = add({ canRun: (n: number) => n <= limit.value, run: (n) => n * 2 })
    const can = computed(() => command.canRun(2))
    expect([can.value, await command.run(2)]).toEqual([false, { status: 'refused' }])
    limit.value = 2
    expect([can.value, await command.run(2)]).toEqual([true, { status: 'done', value: 4 }])
  })

  it('is running until its promise settles, and does not run twice at once', async () => {
    const { add } = await started()
    const { promise, open } = gate()
    const run = vi.fn(() => promise)
    const command = add({ run })
    const first = command.run()
    expect([command.running.value, command.canRun(), await command.run()]).toEqual([true, false, { status: 'refused' }])
    open()
    expect((await first).status).toBe('done')
    expect([command.running.value, run.mock.calls.length]).toEqual([false, 1])
  })

  it('is cancelled by cancel() and by the end of its scope, with no error', async () => {
    const { host, errors } = await started()
    const scope = host.scope()
    const command = scope.get(Commands).add({ run: untilAborted })
    for (const stop of [command.cancel, () => scope.dispose()]) {
      const result = command.run(undefined)
      stop()
      expect(await result).toEqual({ status: 'cancelled' })
    }
    expect([command.canRun(undefined), errors]).toEqual([false, []])
  })

  it('reports a failure once against its module, and keeps it until the next run', async () => {
    const run = vi.fn().mockRejectedValueOnce(new Error('disk full'))
    const { get, errors } = await started([adding('orders', { name: 'save', run })])
    const { error } = await get('save').run()
    expect(error).toMatchObject({ code: 'command-failed', module: 'orders' })
    expect(error!.message).toMatch(/"save".*"orders".*disk full/)
    expect([errors, get('save').error.value]).toEqual([[error], error])
    await get('save').run()
    expect(get('save').error.value).toBeUndefined()
  })

  it('cannot run if canRun throws, which is reported once', async () => {
    const { add, errors } = await started()
    const command = add({ name: 'odd', canRun: () => JSON.parse('{'), run() {} })
    expect([command.canRun(), command.canRun()]).toEqual([false, false])
    expect(errors.map(({ code }) => code)).toEqual(['handler-failed'])
  })

  it('is refused with the cause if it has no work or bad keys', async () => {
    const { add, bindKeys } = await started()
    expect(() => add({ name: 'idle' } as never)).toThrow(/"idle" with neither run\(\)/)
    expect(() => add({ keys: 'Crtl+S', run() {} })).toThrow(/"Crtl\+S"/)
    expect(() => bindKeys('Shift', 'save')).toThrow(/"Shift"/)
  })
})

describe('a name', () => {
  it('that is unknown gives an error that lists the known ones', async () => {
    const { get, errors } = await started([adding('a', { name: '__proto__', run() {} })])
    const { error } = await get('sav').run()
    expect(error!.message).toBe('There is no command "sav". The known commands are "__proto__". [unknown-command]')
    expect(errors).toEqual([error])
  })

  it('means nothing to others until its module has started, and follows a replacement and an unload', async () => {
    const { promise, open } = gate()
    const { host, get } = await started([adding('a', { name: 'version', run: () => 1 })])
    const version = get('version')
    const own = gate<unknown>()
    const start = async (ctx) => {
      ctx.get(Commands).add({ name: 'version', run: () => 2 })
      own.open((await ctx.get(Commands).get('version').run()).value)
      await promise
    }
    const replaced = host.replace(entry('a', start, { version: '2.0.0' }))
    expect([await own.promise, (await version.run()).value]).toEqual([2, 1])
    open()
    await replaced
    expect((await version.run()).value).toBe(2)
    await host.unload('a')
    expect(version.canRun()).toBe(false)
  })

  const declaring = { load: 'on-demand', contributes: { commands: [{ name: 'report' }] } }

  it('that is declared loads its module on first use, once, and is running meanwhile', async () => {
    const { get, states } = await started([adding('reports', { name: 'report', run: (year) => year }, declaring)])
    expect([get('report').canRun(), states()]).toEqual([true, { reports: 'idle' }])
    const first = get('report').run(2024)
    expect([get('report').running.value, await get('report').run(1)]).toEqual([true, { status: 'refused' }])
    expect(await first).toEqual({ status: 'done', value: 2024 })
  })

  it('whose module fails to load reports that once, and can be tried again', async () => {
    const start = vi.fn((ctx) => ctx.get(Commands).add({ name: 'report', run() {} }))
    start.mockRejectedValueOnce(new Error('not today'))
    const { get, errors } = await started([entry('reports', start, declaring)])
    expect((await get('report').run()).error).toMatchObject({ code: 'start-failed' })
    expect([errors.length, (await get('report').run()).status]).toEqual([1, 'done'])
  })

  it('that its module declares and does not add is an error that says so', async () => {
    const { get } = await started([entry('reports', () => {}, declaring)])
    const can = computed(() => get('report').canRun())
    expect(can.value).toBe(true)
    expect((await get('report').run()).error!.message).toMatch(/"reports" contributes command "report", but/)
    expect(can.value).toBe(false)
  })

  it('from a child host is known to the parent until the child ends', async () => {
    const { host, get } = await started()
    const child = createHost({ parent: host, use: [commands()], catalog: [adding('b', { name: 'hi', run: () => 7 })] })
    onTestFinished(() => child.dispose())
    await child.start()
    expect((await get('hi').run()).value).toBe(7)
    await child.dispose()
    expect(get('hi').canRun()).toBe(false)
  })
})

describe('a composite', () => {
  it('runs every part that can run, past one that fails', async () => {
    const { add, errors } = await started()
    const all = add({ name: 'all', composite: 'all' })
    expect(all.canRun()).toBe(false)
    const [skipped, last] = [vi.fn(), vi.fn()]
    add({ partOf: 'all', run: () => Promise.reject(new Error('no')) })
    add({ partOf: 'all', canRun: () => false, run: skipped })
    add({ partOf: 'all', run: last })
    expect((await all.run()).status).toBe('failed')
    expect([skipped.mock.calls.length, last.mock.calls.length, errors.length]).toEqual([0, 1, 1])
  })

  it('with requireAll waits for every part, and cancels them all', async () => {
    const { add } = await started()
    const valid = signal(false)
    const all = add({ name: 'all', composite: 'all', requireAll: true })
    const parts = [() => true, () => valid.value].map((canRun) => add({ partOf: 'all', canRun, run: untilAborted }))
    expect(all.canRun()).toBe(false)
    valid.value = true
    const result = all.run()
    expect(parts.map(({ running }) => running.value)).toEqual([true, true])
    all.cancel()
    expect(await result).toEqual({ status: 'cancelled' })
  })

  it('that is a part of itself runs its other parts once', async () => {
    const { add } = await started()
    const run = vi.fn()
    const outer = add({ name: 'a', composite: 'all', partOf: 'b' })
    add({ name: 'b', composite: 'all', partOf: 'a' })
    add({ partOf: 'b', run })
    expect([(await outer.run()).status, run.mock.calls.length]).toEqual(['done', 1])
  })
})

it('refuses commands() ahead of ui(), where its keys would never count, but not in a child of such a host', async () => {
  expect(() => createHost({ use: [commands(), ui()] })).toThrow('Write use: [ui(), commands()]')
  const { host } = await started()
  await createHost({ parent: host, use: [ui(), commands()] }).dispose()
})

it('takes many commands and parts in one scope without a warning from Node', async () => {
  const warn = vi.spyOn(process, 'emitWarning')
  onTestFinished(() => warn.mockRestore())
  const { add } = await started()
  for (let n = 0; n < 20; n++) add({ partOf: 'all', run() {} })
  expect((await add({ name: 'all', composite: 'all' }).run()).value).toHaveLength(20)
  expect(warn).not.toHaveBeenCalled()
})

it('binds to any event target, until the scope ends', async () => {
  const { host, add } = await started()
  const [scope, target, run] = [host.scope(), new EventTarget(), vi.fn()]
  scope.get(Commands).bind(target, add<string>({ run }), { event: 'ping', parameterFrom: ({ type }) => type })
  target.dispatchEvent(new Event('ping'))
  await scope.dispose()
  target.dispatchEvent(new Event('ping'))
  expect(run.mock.calls.map(([parameter]) => parameter)).toEqual(['ping'])
})

it('reports keys and names that are taken twice, declared ones too, naming both sides once', async () => {
  const declared = { commands: [{ name: 'send', keys: 'shift+ctrl+s' }] }
  const { errors, add, bindKeys } = await started([
    adding('a', { name: 'save', keys: 'Ctrl+Shift+S', run() {} }),
    entry('b', () => {}, { load: 'on-demand', contributes: declared }),
  ])
  bindKeys('Ctrl+Shift+S', 'other', { when: () => true })
  await expect.poll(() => errors.length).toBe(1)
  expect(errors[0]!.message).toMatch(/^Ctrl\+Shift\+S is bound to "save" of module "a" and to "send" of module "b"/)
  add({ name: 'save', run() {} })
  await expect.poll(() => errors.map(({ code }) => code)).toEqual(['key-conflict', 'duplicate-command'])
})

it('lets go of a command and its menu item once their scope has ended', async () => {
  const { host } = await started()
  const menus = host.get(Menus)
  const register = () => {
    const [scope, state] = [host.scope(), { size: 1 }]
    const command = scope.get(Commands).add({ name: 'a', keys: 'F2', partOf: 'all', run: () => state })
    scope.get(Menus).add({ path: 'main', command })
    expect(menus.items('main')[0]!.keys).toBe('F2')
    scope.dispose()
    return new WeakRef(state)
  }
  const state = register()
  // Given the object itself, a failed round of the poll would keep it alive.
  await expect.poll(() => gc!() ?? !!state.deref()).toBe(false)
})

import { describe, expect, test } from 'vitest'
import { entry, testHost } from '../support/host.js'

const at = (name: string, version: string, fields = {}) => entry(name, undefined, { version, ...fields })
const on = (name: string, dependsOn: unknown, fields = {}) => entry(name, undefined, { dependsOn, ...fields })

async function started(catalog, options = {}) {
  const made = testHost({ catalog, ...options })
  const report = await made.host.start()
  return { ...made, report, versions: made.host.modules.value.map(({ name, version }) => `${name} ${version}`) }
}

describe('validation', () => {
  test('reports every problem at once, and each fails only the modules that it touches', async () => {
    const { report, errors, states } = await started([
      ...[at('twin', '1.0.0'), at('twin', '1.0.0')],
      ...[
        at('customers', '2.4.1'),
        on('typo', ['custmers']),
        on('orders', { customers: '^3.0.0' }, { version: '2.1.0' }),
      ],
      ...[on('a', ['b']), on('b', ['c']), on('c', ['a']), on('behind', ['b'])],
      ...[entry('lazy', undefined, { load: 'on-demand' }), on('eager', ['lazy'])],
    ])
    expect(report.errors.map(({ message }) => message)).toEqual([
      expect.stringMatching(/"twin" 1.0.0 is listed twice.*\[duplicate-module\]/),
      expect.stringMatching(/"custmers".*Did you mean "customers"\? \[missing-dependency\]/),
      'Module "orders" 2.1.0 needs "customers" ^3.0.0, but the catalog has 2.4.1. Publish a matching "customers", or widen dependsOn in "orders". [version-conflict]',
      expect.stringMatching(/"eager".*"lazy".*\[on-demand-dependency\]/),
      expect.stringMatching(/a → b → c → a.*\[dependency-cycle\]/),
      expect.stringMatching(/"behind" cannot start, because it depends on "b".*\[dependency-failed\]/),
    ])
    expect(errors).toHaveLength(6)
    expect([report.running, report.failed.length, states().lazy]).toEqual([['customers'], 8, 'idle'])
  })

  test.each([
    [{ version: 1 }, 'has 1 as "version", which must be a semantic version'],
    [{ version: '1.0' }, 'has "1.0" as "version"'],
    [{ dependsOn: 'b' }, 'has "b" as "dependsOn", which must be a list of names'],
    [{ dependsOn: { b: 'newest' } }, 'as "dependsOn"'],
    [{ load: 'lazy' }, '"startup" or "on-demand"'],
    [{ module: undefined }, 'has no "entry"'],
    [{ contributes: { views: {} } }, 'as "contributes"'],
  ])('an entry with %j fails by name, and the rest run', async (fields, message) => {
    const { host, report } = await started([entry('bad', undefined, fields), entry('good')])
    expect(host.status('bad')?.error).toMatchObject({
      code: 'invalid-entry',
      message: expect.stringContaining(message),
    })
    expect(report.running).toEqual(['good'])
  })

  test("an entry with a bad field still has its dependencies' problems reported", async () => {
    const { report } = await started([on('bad', ['absent'], { version: '1.0' })])
    expect(report.errors.map(({ code }) => code)).toEqual(['invalid-entry', 'missing-dependency'])
  })

  test('thousands of long, overlapping cycles fail their modules with short messages', async () => {
    const { report } = await started(
      Array.from({ length: 4000 }, (_, i) => on(`m${i}`, [`m${(i + 1) % 4000}`, `m${3999 - i}`])),
    )
    expect(report.failed).toHaveLength(4000)
    expect(report.errors.filter(({ message }) => message.length > 1000)).toEqual([])
  })

  test('an item that is no entry is reported by its position', async () => {
    const { report } = await started([null, { module: { start() {} } }, entry('good')])
    expect(report.errors.map(({ reason }) => reason)).toEqual([
      'Entry modules.0 in code must be an object, but is null.',
      'Entry modules.1 in code has no "name".',
    ])
  })

  test('any text is a name', async () => {
    const names = ['__proto__', 'Order Entry', 'constructor', 'toString']
    const configs: unknown[] = []
    const catalog = names.map((name, index) =>
      entry(name, (ctx) => configs.push(ctx.config), {
        dependsOn: Object.fromEntries(names.slice(0, index).map((n) => [n, '*'])),
      }),
    )
    const { report } = await started(catalog, { config: JSON.parse('{"__proto__":{"a":1}}'), pins: {} })
    expect([report.running, configs]).toEqual([names, [{ a: 1 }, {}, {}, {}]])
  })

  test('a dependency across groups works, with a warning', async () => {
    const { report, warnings } = await started([
      { modules: [entry('a')] },
      { modules: [on('b', ['a', 'c']), entry('c')] },
    ])
    expect(report.running).toEqual(['a', 'b', 'c'])
    expect(warnings).toEqual([expect.stringMatching(/"b".*"a", which is in another group/)])
  })

  test('a member is on demand if it or its group says so, and unknown fields are kept', async () => {
    const { host, states } = await started([
      { load: 'on-demand', modules: [entry('a', undefined, { load: 'startup', team: 'red' })] },
    ])
    expect([states(), host.status('a')?.entry.team]).toEqual([{ a: 'idle' }, 'red'])
  })

  test('a conditional entry counts only while its condition holds', async () => {
    let admin = false
    const { host, states } = await started([
      false,
      entry('never', undefined, { when: false }),
      entry('admin', undefined, { when: () => admin }),
    ])
    expect(states()).toEqual({})
    admin = true
    await host.refresh()
    expect(states()).toEqual({ admin: 'running' })
  })
})

describe('version choice', () => {
  const libs = ['1.0.0', '2.0.0', '1.10.0', '1.9.0'].map((version) => at('lib', version))

  test('takes the highest that all ranges allow', async () => {
    const { versions } = await started([...libs, on('a', { lib: '^1.0.0' }), on('b', { lib: '>=1.5.0' })])
    expect(versions[0]).toBe('lib 1.10.0')
  })

  test('keeps to a pin, and fails the module if the pin cannot be met', async () => {
    expect((await started(libs, { pins: { lib: '1.9.0' } })).versions).toEqual(['lib 1.9.0'])
    const { report } = await started(libs, { pins: { lib: '^3' } })
    expect(report.errors[0].message).toContain(
      'pinned to ^3 by the host, but the catalog has 2.0.0, 1.10.0, 1.9.0, 1.0.0',
    )
  })

  test('heeds the ranges of chosen versions only', async () => {
    const apps = [on('app', { lib: '^2' }, { version: '2.0.0' }), on('app', { lib: '~1.9' }, { version: '1.0.0' })]
    expect((await started([...libs, ...apps])).versions).toEqual(['lib 2.0.0', 'app 2.0.0'])
    expect((await started([...libs, ...apps, on('top', { app: '^1' })])).versions).toEqual([
      'lib 1.9.0',
      'app 1.0.0',
      'top 0.0.0',
    ])
  })

  test('fails the fewest modules where no version suits all', async () => {
    const { report } = await started([...libs, on('a', { lib: '^1' }), on('b', { lib: '^1' }), on('c', { lib: '^2' })])
    expect(report.failed).toEqual(['c'])
  })
})

describe('provides and requires', () => {
  test('order modules that do not name one another', async () => {
    const log: string[] = []
    await started([
      entry('user', () => log.push('user'), { requires: ['db'] }),
      entry('store', () => log.push('store'), { provides: ['db'] }),
    ])
    expect(log).toEqual(['store', 'user'])
  })

  test('are met by the host too, and name the near contract otherwise', async () => {
    const catalog = [
      entry('a', undefined, { requires: ['marquetry.logger'], provides: ['shop.prices'] }),
      entry('b', undefined, { requires: ['shop.price'] }),
    ]
    const { report } = await started(catalog)
    expect(report).toMatchObject({
      running: ['a'],
      errors: [{ message: expect.stringContaining('Did you mean "shop.prices"?') }],
    })
  })
})

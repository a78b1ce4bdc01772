import fc from 'fast-check'
import { computed, type HostOptions, signal } from 'marquetry'
import { Commands, commands, type MenuItem, type MenuNode, Menus } from 'marquetry/ui'
import { expect, it, vi } from 'vitest'
import { entry, testHost } from '../../support/host.js'

const outline = (nodes: readonly MenuNode[]): unknown[] =>
  nodes.map(({ title, items }) => (items ? { [title]: outline(items) } : title))

async function started(catalog: HostOptions['catalog'] = []) {
  const made = testHost({ catalog, use: [commands()] })
  await made.host.start()
  const menus = made.host.get(Menus)
  return { ...made, menus, main: computed(() => outline(menus.items('main'))) }
}
const item = (path: string, command: string, fields = {}): MenuItem => ({ path, command, ...fields })
const adding = (name: string, items: MenuItem[], fields = {}) =>
  entry(name, (ctx) => items.map(ctx.get(Menus).add), fields)

it('gives the same menu whatever the order of the catalog and of loading', async () => {
  const modules: Record<string, MenuItem[]> = {
    a: [item('main/File', 'quit', { group: 'end', order: 9 }), item('main/File', 'open'), item('main/Edit', 'cut')],
    b: [item('main/File/Export', 'pdf'), item('main/File', 'lock', { group: 'end', order: 1 })],
    c: [{ path: 'main', name: 'Edit', title: 'Bearbeiten', order: 1 }, item('main/File', 'save', { order: 5 })],
    d: [item('main/File', 'new', { order: -1 }), item('main/File/Export', 'csv'), { path: 'main', name: 'Empty' }],
  }
  const order = fc.shuffledSubarray(Object.keys(modules), { minLength: 4 })
  const property = fc.asyncProperty(order, order, async (listed, loaded) => {
    const { host, main } = await started(listed.map((name) => adding(name, modules[name]!, { load: 'on-demand' })))
    for (const name of loaded) await host.load(name)
    expect(main.value).toEqual([
      { File: ['new', 'open', { Export: ['pdf', 'csv'] }, 'save', 'lock', 'quit'] },
      { Bearbeiten: ['cut'] },
    ])
  })
  await fc.assert(property, { numRuns: 40, seed: 1 })
})

it('follows conditions, check marks and the state of commands, and takes its looks from the command', async () => {
  const { host, menus, main } = await started()
  const [shown, on] = [signal(false), signal(false)]
  host
    .get(Commands)
    .add({ name: 'wrap', title: 'Wrap', tooltip: 'Long lines', keys: 'ctrl+w', canRun: () => on.value, run() {} })
  menus.add(item('main/View', 'wrap', { when: () => shown.value, checked: () => on.value }))
  expect(main.value).toEqual([])
  shown.value = true
  expect(main.value).toEqual([{ View: ['Wrap'] }])
  const [node] = menus.items('main/View')
  expect(node).toMatchObject({
    tooltip: 'Long lines',
    keys: 'Control+W',
    keysLabel: 'Ctrl+W',
    checked: false,
    canRun: false,
  })
  on.value = true
  expect(node).toMatchObject({ checked: true, canRun: true })
})

it('shows declared items without fetching, loads on first use, and neither moves nor doubles them', async () => {
  const start = (ctx) => {
    ctx.get(Commands).add({ name: 'sales', run: (year) => year })
    ctx.get(Menus).add(item('main', 'extra'))
    ctx.get(Menus).add(item('main', 'sales', { parameter: 2024, checked: () => true }))
  }
  const module = vi.fn(async () => ({ start }))
  const declared = [
    item('main', 'sales', { title: 'Sales', parameter: 2024 }),
    item('main', 'stock', { title: 'Stock' }),
  ]
  const { host, menus, main } = await started([
    { name: 'reports', load: 'on-demand', module, contributes: { menus: declared as never } },
  ])
  expect([main.value, menus.items('main')[0]!.canRun, module.mock.calls.length]).toEqual([['Sales', 'Stock'], true, 0])
  expect(await menus.items('main')[0]!.run()).toEqual({ status: 'done', value: 2024 })
  expect([main.value, menus.items('main')[0]!.checked]).toEqual([['Sales', 'Stock', 'extra'], true])
  await host.unload('reports')
  expect(main.value).toEqual(['Sales', 'Stock'])
})

it('swaps the items of a module in one step, and shows none of a version that fails', async () => {
  const { host, main } = await started([adding('a', [item('main', 'one')])])
  const seen: unknown[] = []
  host.own(main.subscribe((now) => seen.push(now)))
  const broken = (ctx) => {
    ctx.get(Menus).add(item('main', 'bad'))
    throw new Error('no')
  }
  await expect(host.replace(entry('a', broken, { version: '2.0.0' }))).rejects.toThrow('no')
  await host.replace(adding('a', [item('main', 'two')], { version: '3.0.0' }))
  expect([...new Set(seen.map(String))]).toEqual(['one', 'two'])
})

it('reports a bad declaration and a condition that throws, once each, and keeps the rest of the menu', async () => {
  const { menus, main, errors } = await started([
    entry('a', () => {}, { load: 'on-demand', contributes: { menus: [{ title: 'Lost', command: 'x' }] } }),
    adding('b', [item('main/__proto__', 'good'), item('main', 'odd', { when: () => JSON.parse('{') })]),
  ])
  expect(main.value).toEqual([{ ['__proto__']: ['good'] }])
  menus.add(item('main', 'more'))
  expect(main.value).toHaveLength(2)
  expect(errors.map(({ code, module }) => `${code} ${module}`)).toEqual(['invalid-entry a', 'handler-failed b'])
  expect(() => menus.add({ path: 'main', title: 'Idle' })).toThrow(/"Idle" with no command/)
})

it.each(['ui/menu-bar', 'ui/context-menu', 'ui/palette', 'ui/ribbon', 'react', 'vue'])(
  'can import marquetry/%s in Node',
  async (name) => {
    const specifier = `marquetry/${name}`
    await expect(import(specifier)).resolves.toBeDefined()
  },
)

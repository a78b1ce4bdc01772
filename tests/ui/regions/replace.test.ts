import { expect, test } from 'vitest'
import { useChromium } from '../../support/chromium.js'
import { uiPage } from '../ui-page.js'

const open = useChromium()

declare global {
  /** A view that shows its label and parameters beside a text field, and hands on what is typed. */
  var field: (label: string, fields: object) => object
  /** Each field as "label=text", with a star if it shows. */
  var fields: () => string[]
}

async function setUp(body: string, routes = {}) {
  const opened = await uiPage(open, body, routes)
  await opened.page.evaluate(() => {
    window.field = (label, fields) => ({
      mount(element, _scope, view) {
        const input = Object.assign(document.createElement('input'), { value: view.handedOver ?? '' })
        input.name = label + (view.params.value.id ?? '')
        element.append(input)
        return { handOver: () => input.value }
      },
      ...fields,
    })
    window.fields = () =>
      [...document.querySelectorAll('input')].map(
        (each) => `${each.name}=${each.value}${each.checkVisibility() ? '*' : ''}`,
      )
  })
  return opened
}

test.each(['side by side', 'exclusive', 'exclusive and failing'])(
  'brings tabs back in place, with their parameters and state: %s',
  async (how) => {
    const { page, errors } = await setUp('<marquetry-region name="main" mode="tabs"></marquetry-region>')
    const after = await page.evaluate(async (how) => {
      const version = (major: number) => {
        const views = [
          field(`v${major}-doc`, { name: 'doc' }),
          field(`v${major}-closed`, { region: 'main', closable: true }),
          field(`v${major}-pinned`, { region: 'main' }),
        ]
        const entry = adding('docs', views, { version: `${major}.0.0` })
        Object.assign(entry.module!, { exclusive: how !== 'side by side' })
        if (major === 2 && how.endsWith('failing')) Object.assign(entry.module!, { start: () => Promise.reject('no') })
        return entry
      }
      await boot([version(1), adding('other', [field('other', { name: 'other' })])])
      const main = regions.get('main')
      await main.views.value[0].close()
      await regions.navigate('main', 'doc', { id: 1 })
      await regions.navigate('main', 'other')
      await regions.navigate('main', 'doc', { id: 2 })
      await regions.navigate('main', 'doc', { id: 1 })
      for (const [index, input] of document.querySelectorAll('input').entries()) input.value = `text${index}`
      const { entries } = main.journal.value
      await host.replace(version(2)).catch(() => {})
      return [...fields(), entries === main.journal.value.entries]
    }, how)
    const v = how.endsWith('failing') ? 'v1' : 'v2'
    expect(after).toEqual([`${v}-pinned=text0`, `${v}-doc1=text1*`, 'other=text2', `${v}-doc2=text3`, true])
    expect(await errors()).toHaveLength(v === 'v1' ? 1 : 0)
  },
)

test('brings back what other modules showed in the inner regions of a replaced view', async () => {
  const { page } = await setUp('<marquetry-region name="main"></marquetry-region>')
  const after = await page.evaluate(async () => {
    const layout = (version: string) => {
      const mount = (element, scope) => {
        element.innerHTML =
          '<marquetry-region name="detail"></marquetry-region><marquetry-region name="bar" mode="list">'
        scope.get(marquetry.Regions).add(field(`local${version[0]}`, { region: 'bar' }))
      }
      return adding('layout', [{ name: 'layout', mount }], { version })
    }
    await boot([
      layout('1.0.0'),
      adding('parts', [field('part', { name: 'part' }), field('home', { region: 'detail' })]),
    ])
    await regions.navigate('main', 'layout')
    await regions.navigate('detail', 'part', { id: 1 })
    await regions.navigate('detail', 'part', { id: 2 })
    for (const input of document.querySelectorAll('input')) input.value = 'typed'
    await host.replace(layout('2.0.0'))
    const replaced = fields()
    await regions.get('detail').back()
    return [replaced, fields()]
  })
  expect(after).toEqual([
    ['part2=typed*', 'local2=typed*'],
    ['part1=*', 'local2=typed*'],
  ])
})

test('leaves the page alone while a new version starts, and when it fails', async () => {
  const { page } = await setUp('<marquetry-region name="main"></marquetry-region>')
  const changes = await page.evaluate(async () => {
    await boot([adding('a', [field('old', { name: 'a' })])])
    await regions.navigate('main', 'a')
    new MutationObserver(() => log.push('changed')).observe(document.body, { subtree: true, childList: true })
    const start = async (ctx) => {
      ctx.get(marquetry.Regions).add(field('new', { name: 'a', region: 'main' }))
      log.push((await ctx.get(marquetry.Regions).navigate('main', 'a')).status)
      throw new Error('no')
    }
    await host.replace({ name: 'a', version: '2.0.0', module: { start } }).catch(() => {})
    return [log, fields()]
  })
  expect(changes).toEqual([['superseded'], ['old=*']])
})

test('does not bring back the views of a module that was unloaded and loaded again', async () => {
  const { page } = await setUp('<marquetry-region name="main"></marquetry-region>')
  const after = await page.evaluate(async () => {
    await boot([adding('a', [field('a', { name: 'a' })])])
    await regions.navigate('main', 'a')
    await host.unload('a')
    await host.load('a')
    return fields()
  })
  expect(after).toEqual([])
})

test('lets a view with unsaved work put off a polled update, until the work is saved', async () => {
  const code = (major: number) => `export default { start(ctx) { ctx.get(marquetry.Regions).add({ region: 'main',
    mount(element) { element.innerHTML = 'v${major}<marquetry-region name="inner"></marquetry-region>' } }) } }`
  const catalog = (major: number) =>
    JSON.stringify({ format: 1, modules: [{ name: 'a', version: `${major}.0.0`, entry: `${major}.js` }] })
  const routes = { '/catalog.json': catalog(1), '/1.js': code(1), '/2.js': code(2) }
  const { page, server, lines } = await setUp('<marquetry-region name="main"></marquetry-region>', routes)
  await page.evaluate(() => {
    const form = { region: 'inner', mount: () => ({ canUpdate: () => log.includes('saved') }) }
    return boot([marquetry.fromUrl('/catalog.json', { poll: 50 }), adding('form', [form])])
  })
  server.routes.set('/catalog.json', catalog(2))
  await expect.poll(() => page.evaluate(() => host.pendingUpdate.value?.affects)).toEqual(['a'])
  expect(await lines()).toEqual(['v1'])
  await page.evaluate(() => log.push('saved'))
  await expect.poll(lines).toEqual(['v2'])
})

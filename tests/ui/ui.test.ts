import { expect, test } from 'vitest'
import { useChromium } from '../support/chromium.js'
import { uiPage } from './ui-page.js'

const open = useChromium()
const region = (name: string) => `<marquetry-region name="${name}" mode="list"></marquetry-region>`

test('keeps two hosts with their own roots apart, though one root is inside the other', async () => {
  const { page, lines } = await uiPage(open, `${region('main')}<section>${region('main')}</section>`)
  await page.evaluate(async () => {
    await boot([adding('a', [showing('outer', { region: 'main' })])])
    const use = [marquetry.ui({ root: document.querySelector('section')! })]
    const inner = marquetry.createHost({ catalog: [adding('a', [showing('inner', { region: 'main' })])], use })
    log.push(inner)
    await inner.start()
  })
  expect([await lines(), await lines('section')]).toEqual([['outer', 'inner'], ['inner']])
  await page.evaluate('log[0].dispose()')
  expect(await lines()).toEqual(['outer'])
})

test('lets two hosts with no root each fill the regions that their views name', async () => {
  const { page, lines } = await uiPage(open, region('a') + region('b'))
  await page.evaluate(async () => {
    for (const name of ['a', 'b']) await boot([adding('module', [showing(name, { region: name })])])
  })
  expect([await lines('[name=a]'), await lines('[name=b]')]).toEqual([['a'], ['b']])
})

test("shows a child host's views in its parent's regions, until the child ends", async () => {
  const { page, lines, errors } = await uiPage(open, region('main'))
  await page.evaluate(async () => {
    await boot([adding('a', [showing('parent', { region: 'main' })])])
    const catalog = [adding('b', [showing('child', { region: 'main' }), showing('page', { name: 'page' })])]
    const parent = host.scope()
    log.push(parent)
    await marquetry.createHost({ parent, catalog, use: [marquetry.ui()] }).start()
    await marquetry.createHost({ parent, catalog }).start()
    await regions.navigate('main', 'page')
  })
  expect(await lines()).toEqual(['parent', 'child', 'page'])
  expect(await errors()).toEqual([expect.stringContaining('Give that host use: [ui()] too')])
  await page.evaluate('log[0].dispose()')
  expect(await lines()).toEqual(['parent'])
})

test("gives a child host whose root is a view's element the regions in it", async () => {
  const { page, lines } = await uiPage(open, region('main'))
  await page.evaluate(async (html) => {
    const mount = async (element, parent) => {
      element.innerHTML = html
      const catalog = [adding('b', [showing('child', { region: 'inner' })])]
      await marquetry.createHost({ parent, catalog, use: [marquetry.ui({ root: element })] }).start()
    }
    await boot([adding('a', [{ name: 'app', mount }, showing('parent', { region: 'inner' })])])
    await regions.navigate('main', 'app')
  }, region('inner'))
  expect((await lines()).sort()).toEqual(['child', 'parent'])
})

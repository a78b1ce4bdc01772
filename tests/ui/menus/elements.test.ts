import { expect, it } from 'vitest'
import { useChromium } from '../../support/chromium.js'
import { commandsPage, focusOf, press } from '../commands/commands-page.js'
import { uiPage } from '../ui-page.js'

const open = useChromium()
const narrow = () => open({ viewport: { width: 320, height: 400 } })
const bar = '<marquetry-menu-bar></marquetry-menu-bar>'
const all = `${bar}<marquetry-ribbon menu="main"></marquetry-ribbon><marquetry-palette></marquetry-palette>`

it('names the extension that a host lacks, for an element and for a service', async () => {
  const { page } = await uiPage(open, bar)
  const warning = page.waitForEvent('console', (message) => message.type() === 'warning')
  await page.evaluate(`boot().then(() => import('/dist/ui/elements/menu-bar.js')).then(() => {})`)
  expect((await warning).text()).toMatch(/<marquetry-menu-bar> has no menus to show. Add commands\(\)/)
  await expect(page.evaluate(() => host.get(marquetry.Dialogs))).rejects.toThrow(/Add dialogs\(\).*missing-provider/)
})

it('draws titles, tooltips and icons as text, never as HTML', async () => {
  const { page, logged } = await commandsPage(open, all)
  const evil = '<img src=x onerror=log.push(1)>'
  await page.evaluate((title) => {
    commands.add(logging('x', { title, tooltip: title, icon: `M0 0"/>${title}` }))
    menus.add({ path: `main/${title}`, group: title, command: 'x' })
  }, evil)
  await page.getByRole('menubar').getByRole('menuitem', { name: evil }).click()
  expect(await page.getByRole('menu').getByRole('menuitem').getAttribute('title')).toBe(evil)
  await press(page, 'Escape', 'Control+k')
  await page.keyboard.type('<img')
  expect(await page.getByRole('option').locator('[part=label]').textContent()).toBe(evil)
  expect([await page.locator('[onerror]').count(), await logged()]).toEqual([0, []])
})

it('moves what does not fit in the bar under More, keeps a long menu in the window, and draws none until opened', async () => {
  const { page, logged } = await commandsPage(narrow, bar)
  await page.evaluate(() => {
    commands.add(logging('pick'))
    for (const name of ['Customers', 'Orders', 'Invoices', 'Warehouse', 'Reports']) {
      for (let n = 0; n < 100; n++)
        menus.add({ path: `main/${name}`, title: `No. ${n}`, command: 'pick', parameter: n })
    }
  })
  const more = page.getByRole('menuitem', { name: 'More' })
  await more.waitFor()
  expect(await page.locator('[part~=item]').count()).toBe(6)
  await more.click()
  await page.getByRole('menu').getByRole('menuitem', { name: 'Reports' }).click()
  const box = (await page.getByRole('menu', { name: 'Reports' }).boundingBox())!
  expect([box.x >= 0, box.x + box.width <= 320, box.y >= 0, box.y + box.height <= 400]).toEqual([
    true,
    true,
    true,
    true,
  ])
  await press(page, 'End', 'Enter')
  expect(await logged()).toEqual(['pick 99'])
  await page.setViewportSize({ width: 900, height: 400 })
  await more.waitFor({ state: 'hidden' })
})

it('keeps an open menu live with the focus in place, and closes it when its module goes or the user clicks away', async () => {
  const { page } = await commandsPage(open, `${bar}<p>Elsewhere</p>`)
  await page.evaluate(() => {
    const start = (ctx) => ctx.get(marquetry.Menus).add({ path: 'main/Tools', command: 'late' })
    return host.add({ name: 'tools', module: { start } })
  })
  const tools = page.getByRole('menuitem', { name: 'Tools' })
  await tools.press('Enter')
  const remove = await page.evaluateHandle(() => {
    commands.add(logging('late', { title: 'Late' }))
    return menus.add({ path: 'main/Tools', command: 'early', order: -1 })
  })
  expect([await page.getByRole('menu').getByRole('menuitem').allTextContents(), await focusOf(page)]).toEqual([
    ['early', 'Late'],
    'Late',
  ])
  await page.mouse.click(600, 400)
  expect(await page.getByRole('menu').count()).toBe(0)
  await tools.click()
  await remove.evaluate((release) => Promise.all([release(), host.unload('tools')]))
  await expect.poll(() => page.locator('[role=menu], [role=menuitem]:visible').count()).toBe(0)
})

it('shows what a view adds only while the user is in it, once for two copies', async () => {
  const { page, logged } = await commandsPage(
    open,
    `${all}<marquetry-region name="main" mode="tabs"></marquetry-region>`,
  )
  await page.evaluate(async () => {
    const mount = (_, scope, { params }) => {
      scope.get(marquetry.Commands).add({ name: 'Approve', run: () => log.push(params.value.id) })
      scope.get(marquetry.Menus).add({ path: 'main/Order', command: 'Approve' })
    }
    menus.add({ path: 'main/Home', command: 'x' })
    regions.add({ name: 'order', mount })
    regions.add(showing('', { name: 'list' }))
    for (const id of [1, 2]) await regions.navigate('main', 'order', { id })
  })
  await page.getByRole('button', { name: 'Approve' }).click()
  await page.evaluate(() => regions.navigate('main', 'order', { id: 1 }))
  await page.getByRole('button', { name: 'Approve' }).click()
  expect(await logged()).toEqual([2, 1])
  await page.evaluate(() => regions.navigate('main', 'list'))
  await expect.poll(() => page.locator('marquetry-ribbon [role=tab]').allTextContents()).toEqual(['Home'])
})

it('opens a context menu for the element that "for" names, and under a button with open()', async () => {
  const body =
    '<marquetry-context-menu menu="row" for="row"></marquetry-context-menu><p id="row">Row</p><button>More</button>'
  const { page, logged } = await commandsPage(open, body)
  await page.evaluate(() => {
    const menu = document.querySelector('marquetry-context-menu')!
    const button = document.querySelector('button')!
    menu.parameter = 1
    button.onclick = () => menu.open(button, 2)
    menus.add({ path: 'row', command: commands.add(logging('edit')) })
  })
  await page.click('button', { button: 'right' })
  expect(await page.getByRole('menu').count()).toBe(0)
  await page.click('p', { button: 'right' })
  await page.getByRole('menuitem').click()
  await page.press('button', 'Enter')
  await press(page, 'Enter')
  expect([await logged(), await focusOf(page)]).toEqual([['edit 1', 'edit 2'], 'More'])
})

it('keeps an open palette in step with the commands, with one option selected', async () => {
  const { page, logged, errors } = await commandsPage(open, all)
  const options = () =>
    page.$$eval('[role=option]', (all) => all.map((each) => `${each.textContent} ${each.ariaSelected}`))
  const on = await page.evaluateHandle(() => {
    const on = marquetry.signal(true)
    document.querySelector('marquetry-palette')!.open()
    for (const title of ['a', 'b']) commands.add(logging(title, { title, canRun: () => on.value || title === 'b' }))
    return on
  })
  expect(await options()).toEqual(['a true', 'b false'])
  await on.evaluate((on) => (on.value = false))
  expect(await options()).toEqual(['b true', 'a false'])
  await press(page, 'Enter')
  expect([await logged(), await errors()]).toEqual([['b'], []])
})

it('moves to the bar with focus(), and to a tab of the ribbon with select()', async () => {
  const { page } = await commandsPage(open, all)
  await page.evaluate(() => ['File', 'Edit'].map((name) => menus.add({ path: `main/${name}`, command: 'x' })))
  await page.getByRole('menuitem', { name: 'Edit' }).waitFor()
  await page.$eval('marquetry-menu-bar', (bar) => bar.focus())
  await page.$eval('marquetry-ribbon', (ribbon) => ribbon.select('Edit'))
  expect([await focusOf(page), await page.getByRole('tab', { selected: true }).textContent()]).toEqual(['File', 'Edit'])
})

it('is themed by custom properties and parts', async () => {
  const style = '<style>body { --marquetry-surface: rgb(1, 2, 3) } ::part(item) { color: rgb(4, 5, 6) }</style>'
  const { page } = await commandsPage(open, style + bar)
  await page.evaluate(() => menus.add({ path: 'main/File', command: 'x' }))
  await page.getByRole('menuitem').click()
  const colours = await page
    .getByRole('menu')
    .evaluate((menu) => [getComputedStyle(menu).backgroundColor, getComputedStyle(menu.firstElementChild!).color])
  expect(colours).toEqual(['rgb(1, 2, 3)', 'rgb(4, 5, 6)'])
})

import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { useSite } from './site.js'

const openSite = useSite({ helpdesk: 'helpdesk', alone: 'helpdesk 1.0.0' })
const tickets = readFileSync(new URL('fixtures/helpdesk/tickets.js', import.meta.url), 'utf8')
const feedPath = '/helpdesk-feed/catalog.json'
const feed = (version: string, ...others: object[]) =>
  JSON.stringify({ modules: [{ name: 'tickets', version, entry: 'tickets.js', config: { queue: 'all' } }, ...others] })

async function open(app = {}, fields = {}) {
  const site = await openSite({ [feedPath]: feed('1.0.0'), '/helpdesk-feed/tickets.js': tickets })
  const built = JSON.parse(site.read('helpdesk/module.json'))
  const helpdesk = {
    ...built,
    entry: `/helpdesk/${built.entry}`,
    files: Object.fromEntries(Object.entries(built.files).map(([path, info]) => [`/helpdesk/${path}`, info])),
    dependsOn: ['neighbour'],
    app: { kind: 'marquetry', region: 'main', ...app },
    ...fields,
  }
  return { ...site, helpdesk }
}

describe('a Marquetry application', () => {
  it('runs alone, with its own stand-in for a service', async () => {
    const { page, shell, sees } = await open()
    // Its own page is bundled with no import map, so the feed's module must bring what it needs.
    const module = `export default { start: (ctx) => ctx.get({ id: 'marquetry.regions' }).add({
      region: 'main', mount: (element) => element.append('Tickets of ' + ctx.get({ id: 'shop.user' }).name) }) }`
    shell.routes.set('/helpdesk-feed/tickets.js', module)
    await page.goto(`${shell.url}/alone/`)
    await sees('Tickets of')
    expect(await page.locator('body').innerText()).toMatch(/^Helpdesk\s+Tickets of a guest$/)
  })

  it('runs from a catalog.json with its own catalog and regions, and only the services that are named', async () => {
    const config = { tickets: { queue: 'returns' } }
    const { page, shell, helpdesk, sees, main, errors } = await open({ services: ['shop.user'] }, { config })
    shell.routes.set('/catalog.json', JSON.stringify({ format: 1, modules: [helpdesk] }))
    await page.evaluate(() => boot([marquetry.fromUrl('/catalog.json')]))
    await sees('Tickets 1.0.0 of Test User, no secret, returns')
    expect(await main()).toContain('Queue')
    expect(await main()).not.toContain('Neighbour')
    expect(await page.locator('#side').innerText()).toBe('Neighbour 0')
    expect(await page.locator('h1').evaluate((h1) => getComputedStyle(h1).color)).toBe('rgb(0, 100, 0)')
    const outer = await page.evaluate(() => [host.find({ id: 'helpdesk.tickets' }), host.status('tickets')])
    expect(outer).toEqual([undefined, undefined])
    expect(await errors()).toEqual([])
  })

  it('hears and emits only the listed events, with replay and with no echo', async () => {
    const { page, helpdesk, boot, load, sees, click, log, main } = await open(
      { hears: ['shop.theme'], emits: ['shop.theme', 'helpdesk.raised'] },
      { load: 'on-demand' },
    )
    await boot(helpdesk)
    await page.evaluate(() => {
      for (const id of ['shop.theme', 'helpdesk.raised', 'helpdesk.internal']) host.on({ id }, (what) => log.push(what))
      return host.emit({ id: 'shop.theme', replay: true }, 'light')
    })
    await load('helpdesk')
    await sees('[light]')
    await page.evaluate(() => host.emit({ id: 'shop.private' }))
    await click('Go dark')
    await click('Raise')
    expect(await log()).toEqual(['light', 'dark', 'helpdesk.raised'])
    expect(await main()).toContain('[light][dark]\n')
  })

  it('lets a view inside it refuse a navigation of the outer host', async () => {
    const { page, helpdesk, boot, navigate, log } = await open()
    await boot(helpdesk)
    await page.getByLabel('Draft').fill('half a thought')
    expect(await navigate('home')).toBe('refused')
    await page.getByLabel('Draft').fill('')
    expect(await navigate('home')).toBe('done')
    await expect.poll(log).toEqual(['tickets stopped'])
  })

  it('unloads with its modules and styles, and loads again', async () => {
    const { page, helpdesk, boot, load, unload, sees, log, main } = await open()
    const sheets = () => page.evaluate(() => document.styleSheets.length)
    const before = await sheets()
    await boot(helpdesk)
    await sees('Tickets 1.0.0')
    await unload('helpdesk')
    expect([await log(), await main(), await sheets()]).toEqual([['tickets stopped'], '', before])
    await load('helpdesk')
    await sees('Tickets 1.0.0 of a guest')
  })

  it('follows its own feed, and is itself replaced live unless the release lacks a service', async () => {
    const { shell, helpdesk, boot, replace, sees, main } = await open()
    await boot(helpdesk)
    await sees('Tickets 1.0.0 of a guest')
    shell.routes.set(feedPath, feed('1.1.0'))
    await sees('Tickets 1.1.0 of a guest')
    const needing = (id: string) => ({ ...helpdesk, version: '2.0.0', app: { ...helpdesk.app, services: [id] } })
    expect(await replace(needing('shop.nothing'))).toMatch(/"shop.nothing", which nothing provides/)
    expect(await main()).toContain('Tickets 1.1.0 of a guest')
    expect(await replace(needing('shop.user'))).toBeUndefined()
    await sees('Tickets 1.1.0 of Test User')
  })

  it('shows Retry when its catalog cannot be read, and reports a module that fails inside it', async () => {
    const { page, shell, helpdesk, boot, click, sees, errors, expectNeighbourWorks } = await open()
    shell.routes.delete(feedPath)
    await boot(helpdesk)
    expect(await page.getByRole('alert').innerText()).toMatch(/"helpdesk".*catalog.json answered 404/)
    await expectNeighbourWorks()
    shell.routes.set(feedPath, feed('1.0.0', { name: 'chat', entry: 'chat.js' }))
    await click('Retry')
    await sees('Tickets 1.0.0')
    await expect
      .poll(errors)
      .toContainEqual(expect.stringMatching(/^In the application "helpdesk": Module "chat".*404/))
  })

  it('refuses an export that defineApp did not make', async () => {
    const { boot, errors } = await open()
    const app = { kind: 'marquetry', region: 'main' }
    expect(await boot({ name: 'plain', entry: '/helpdesk-feed/tickets.js', app })).toEqual(['plain'])
    expect(await errors()).toEqual([expect.stringContaining('not made by defineApp()')])
  })
})

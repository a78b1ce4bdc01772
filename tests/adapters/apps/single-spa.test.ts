import { describe, expect, it } from 'vitest'
import { useSite } from './site.js'

const openSite = useSite({ 'profile/1': 'profile 1.0.0', 'profile/2': 'profile 2.0.0' })
const profile = (app = {}, fields = {}) => ({
  name: 'profile',
  entry: '/profile/1/es.js',
  config: { greeting: 'Hello' },
  app: { kind: 'single-spa', region: 'main', ...app },
  ...fields,
})
const byHand = (name: string, app = {}) => ({
  name,
  entry: `/${name}.js`,
  app: { kind: 'single-spa', region: 'side', ...app },
})

describe('a single-spa application', () => {
  it('mounts from another origin, updates a parcel of its own, and unloads through its lifecycles', async () => {
    const { apps, boot, sees, click, unload, load, log, main, errors } = await openSite()
    await boot(profile({}, { entry: `${apps.url}/profile/1/es.js` }))
    await sees('Hello nobody, from profile 1.0.0')
    await sees('Badge with 0')
    await click('Like')
    await sees('Badge with 1')
    await unload('profile')
    expect(await log()).toEqual(['bootstrap', 'profile drawn', 'badge drawn', 'badge gone', 'profile gone', 'unload'])
    expect(await main()).toBe('')
    await load('profile')
    await sees('Badge with 0')
    expect(await errors()).toEqual([])
  })

  it('is fetched by the first navigation, bootstrapped once, and given the parameters as props', async () => {
    const { shell, boot, navigate, sees, log, errors } = await openSite()
    const onDemand = { load: 'on-demand', contributes: { views: [{ name: 'profile' }] } }
    await boot(profile({ region: undefined, view: 'profile' }, onDemand))
    expect(shell.requests).not.toContain('/profile/1/es.js')
    expect(await navigate('profile', { id: '7', greeting: 'Overridden' })).toBe('done')
    await sees('Hello 7')
    await navigate('home')
    await navigate('profile', { id: '8' })
    await sees('Hello 8, from profile 1.0.0')
    await navigate('profile', { id: '9' })
    await sees('Hello 9')
    expect((await log()).filter((line) => line === 'bootstrap')).toHaveLength(1)
    expect(await errors()).toEqual([])
  })

  it('shows parcels that share a file with an application, each with its own props', async () => {
    const { page, boot, sees, unload } = await openSite()
    const badge = (likes: number) => ({
      ...profile({ kind: 'single-spa-parcel', region: 'side' }),
      name: `badge ${likes}`,
      export: 'badge',
      config: { likes },
    })
    await boot(badge(3), badge(4), profile())
    for (const likes of [0, 3, 4]) await sees(`Badge with ${likes}`)
    await unload('badge 3')
    expect(await page.getByText('Badge with').allInnerTexts()).toEqual(['Badge with 0', 'Badge with 4'])
  })

  it('is replaced live, by new code or new props, and stays when the release fails to bootstrap', async () => {
    const { boot, sees, click, replace, log, main, errors } = await openSite({
      '/bad.js':
        'export const mount = async () => {}, unmount = mount, bootstrap = () => Promise.reject(Error("No licence."))',
    })
    await boot(profile())
    await click('Like')
    expect(await replace(profile({}, { version: '1.1.0', entry: '/bad.js' }))).toContain('No licence.')
    await sees('Badge with 1')
    await replace(profile({}, { version: '1.2.0', config: { greeting: 'Welcome' } }))
    await sees('Welcome nobody, from profile 1.0.0')
    expect(await log()).not.toContain('unload')
    await replace(profile({}, { version: '2.0.0', entry: '/profile/2/es.js' }))
    await sees('Hello nobody, from profile 2.0.0')
    await expect.poll(log).toContain('unload')
    expect(await main()).not.toContain('1.0.0')
    expect(await errors()).toEqual([expect.stringContaining('No licence.')])
  })

  it('loads as a classic script, or through a loader of the shell’s, with the shell’s props', async () => {
    const { page, sees, errors } = await openSite()
    const catalog = [
      profile({ global: 'profile' }, { entry: '/profile/1/iife.js', config: {} }),
      profile({ global: 'misspelt' }, { name: 'wrong', entry: '/profile/2/iife.js' }),
      byHand('registered', { format: 'registry' }),
    ]
    await page.evaluate((entries) => {
      const lifecycles = { mount: async ({ domElement }) => domElement.append('Registered'), unmount: async () => {} }
      const loader = { accepts: ({ app }) => app.format === 'registry', load: async () => lifecycles }
      return boot(entries, { loaders: [loader], props: { greeting: 'Hi' } })
    }, catalog)
    await sees('Hi nobody, from profile')
    await sees('Registered')
    expect(await errors()).toEqual([expect.stringContaining('did not set the global "misspelt"')])
  })

  it('shares its file with a plain module and a badly written entry, whichever comes first', async () => {
    const code = `export const mount = async ({ domElement }) => domElement.append('Mounted'), unmount = async () => {}
      export const plain = { version: '1.0.0', start: (ctx) => log.push(ctx.module) }`
    const { page, boot, errors } = await openSite({ '/a.js': code, '/b.js': code })
    const on = (entry: string, ...entries: object[]) => entries.map((each) => ({ ...each, entry }))
    const failed = await boot(
      ...on(
        '/a.js',
        byHand('a'),
        { name: 'plain a', export: 'plain' },
        { name: 'old', export: 'plain', version: '0.1.0' },
      ),
      ...on('/b.js', byHand('bad', { kind: 'spa' }), byHand('b'), { name: 'plain b', export: 'plain' }),
    )
    expect(failed).toEqual(['old', 'bad'])
    await expect.poll(() => page.getByText('Mounted').count()).toBe(2)
    expect(await page.evaluate(() => log.toSorted())).toEqual(['plain a', 'plain b'])
    expect((await errors()).toSorted()).toEqual([
      expect.stringContaining('"app.kind"'),
      expect.stringContaining('version-mismatch'),
    ])
  })

  it('harms no other when it has no lifecycles, or throws or hangs in one', async () => {
    const { page, boot, sees, click, unload, log, errors, expectNeighbourWorks } = await openSite({
      '/empty.js': 'export const other = 1',
      '/throws.js': `let tries = 0
        export const mount = async ({ domElement }) => { if (!tries++) throw Error('No data.'); domElement.append('Mended') }
        export const unmount = async () => { log.push('cleared'); if (tries > 1) throw Error('Stuck.') }`,
      '/hangs.js': `export const mount = () => new Promise((resolve) => { window.finish = resolve })
        export const unmount = async () => log.push('unmounted late')`,
    })
    expect(await boot(byHand('empty'), byHand('throws'), byHand('hangs', { timeout: 200 }), profile())).toEqual([
      'empty',
    ])
    await sees('has not mounted')
    await unload('hangs')
    await page.evaluate(() => finish())
    await sees('No data.')
    await click('Retry')
    await sees('Mended')
    await unload('throws')
    expect(await log()).toEqual(expect.arrayContaining(['cleared', 'unmounted late']))
    expect((await errors()).join('\n')).toMatch(
      /no export "mount". Its exports: "other".*"throws" failed to clean up: Stuck/s,
    )
    await click('Like')
    await sees('Badge with 1')
    await expectNeighbourWorks()
  })
})

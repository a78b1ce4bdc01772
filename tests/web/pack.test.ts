import { createHash } from 'node:crypto'
import { expect, test } from 'vitest'
import { inChromium, insecure } from '../support/browsers.js'
import { showing } from '../support/feed-site.js'
import { packagePage } from '../support/package-page.js'
import { moduleFiles, useBuilds } from '../support/projects.js'
import { startServer } from '../support/server.js'
import { makeHost, names, noting, packedSite, routesOf, start, takenIn } from './packed-feed.js'

const build = useBuilds()
const allWell = { running: names, errors: [], warnings: [] }
const withOwn = (own: Record<string, string>) => names.map((name) => own[name] ?? noting(name))

inChromium('a start from a pack', (open, engine) => {
  test('takes one request for the scripts, and after a release that module beside it', async () => {
    const site = await packedSite(withOwn({ f: await build(showing('f', '1.0.0')) }))
    const page = await open(insecure(site.url))
    expect(await start(page)).toEqual(allWell)
    expect(site.taken()).toEqual(['pack'])
    expect(await page.evaluate(`getComputedStyle(document.querySelector('.line')).color`)).toBe('rgb(0, 0, 200)')
    expect(await page.evaluate('lazy.f()')).toBe('extra of f')
    for (const { progress, timings } of await page.evaluate('host.modules.value')) {
      expect(progress.loaded).toBe(progress.total)
      expect(timings.downloaded).toBeGreaterThan(timings.requested)
    }

    await site.publish(noting('b', '// new', '1.1.0'))
    await page.reload()
    expect(await start(page)).toEqual(allWell)
    expect(site.requests).toContain(site.pack)
    expect(site.taken()).toEqual(['b', 'pack'])
  })

  test('runs a script only when its module loads, and once in a page whichever way it came', async () => {
    const site = await packedSite()
    const page = await open(site.url)
    await makeHost(page)
    await page.evaluate(`host.load('a')`)
    expect([site.taken(), await page.evaluate('ran')]).toEqual([['a'], ['a']])
    await page.evaluate(`Promise.all([host.load('b'), host.load('c')])`)
    expect([site.taken(), await page.evaluate('ran')]).toEqual([['pack'], ['a', 'b', 'c']])
    await page.evaluate(`host.unload('b').then(() => host.start()).then(() => host.load('b'))`)
    expect([site.taken(), await page.evaluate('ran')]).toEqual([[], names])

    await page.reload()
    await start(page)
    await page.evaluate('host.dispose()')
    expect(await start(page)).toEqual(allWell)
    expect(await page.evaluate('ran')).toEqual(names)
  })

  test('does not run a packed script again from its file, when it comes back after its pack has gone', async () => {
    const site = await packedSite()
    const page = await open(site.url)
    await start(page)
    await site.publish(noting('a', '// new', '1.1.0'))
    await page.evaluate('host.refresh().then(() => {})')
    site.setCatalog({ ...site.catalog, packs: false })
    await page.evaluate('host.refresh().then(() => {})')
    expect(await page.evaluate('[host.modules.value[0].version, ran]')).toEqual(['1.0.0', [...names, 'a']])
  })

  test('holds the runtime of built modules once, and each still has its own styles and lazy chunks', async () => {
    const [e, f] = await Promise.all(['e', 'f'].map((name) => build(showing(name, '1.0.0'))))
    const site = await packedSite(withOwn({ e, f }))
    expect(site.packText.split('marquetry:greeting')).toHaveLength(2)
    const page = await open(site.url)
    expect(await start(page)).toEqual(allWell)
    expect(site.taken()).toEqual(['pack'])
    expect(await page.evaluate('Promise.all([lazy.e(), lazy.f()])')).toEqual(['extra of e', 'extra of f'])
    await page.evaluate(`host.unload('e')`)
    const owners = `Array.from(document.querySelectorAll('link[data-marquetry-style]'), (link) => link.dataset.marquetryStyle)`
    expect(new Set(await page.evaluate(owners))).toEqual(new Set(['f']))
  })

  test('makes one runtime for several modules, which still import relative paths beside their own files', async () => {
    const importing = (name: string) =>
      moduleFiles(
        name,
        `import './look.css'
        const path = ['.', 'beside.js'].join('/')
        export default { async start() { globalThis['${name}Found'] = (await import(/* @vite-ignore */ path)).default } }`,
        { 'src/look.css': 'p { color: blue }' },
      )
    const [e, f] = await Promise.all(['e', 'f'].map((name) => build(importing(name))))
    const site = await packedSite(withOwn({ e, f }))
    for (const name of ['e', 'f']) site.routes.set(`/feed/modules/${name}/1.0.0/beside.js`, `export default '${name}'`)
    expect(site.packText.split('made??=')).toHaveLength(2)
    const page = await open(site.url)
    expect(await start(page)).toEqual(allWell)
    expect(await page.evaluate('[eFound, fFound]')).toEqual(['e', 'f'])
  })

  test('takes a pack that the page has asked for even for one module, unless it asks for that script too', async () => {
    const site = await packedSite()
    const hint = (url: string, integrity: string) =>
      `<link rel="modulepreload" href="/feed/${url}" integrity="${integrity}" data-marquetry-hint>`
    const [pack] = site.catalog.packs
    const { entry, files } = site.catalog.modules[1]
    site.routes.set('/', packagePage(hint(pack.url, pack.integrity) + hint(entry, files[entry].integrity)))
    const page = await open(site.url)
    await makeHost(page)
    await page.evaluate(`host.load('a').then(() => host.load('b'))`)
    expect(site.requests.filter((path) => path.includes('/modules/')).sort()).toEqual([site.pack, `/feed/${entry}`])
  })

  test('lets a module fail alone, as it does from its file, and be tried again', async () => {
    // WebKit hides what a hand-written file throws after an `await`: see docs/reference/security.md.
    const wait = engine === 'WebKit' ? '' : 'await 0;'
    const site = await packedSite(
      withOwn({
        a: noting('a', `if (!globalThis.mended) throw new TypeError('not yet')`),
        b: noting('b', `${wait} throw new Error(import.meta.url)`),
        c: noting('c', `import 'absent'`),
      }),
    )
    const page = await open(site.url)
    const packed = await start(page)
    expect([site.taken(), packed.running, packed.warnings]).toEqual([['pack'], ['d', 'e', 'f'], []])
    await page.evaluate(`(globalThis.mended = true), host.load('a')`)
    expect(await page.evaluate(`ran.filter((name) => name < 'd')`)).toEqual(['a', 'b', 'a'])

    site.setCatalog({ ...site.catalog, packs: false })
    await page.reload()
    const single = await start(page)
    expect(site.taken()).toEqual(names)
    expect(packed.errors.slice(0, 2)).toEqual(single.errors.slice(0, 2))
    for (const { errors } of [packed, single])
      expect(errors[2]).toMatch(/index.js failed to import.*absent.*import-failed/)
  })

  test('falls back on the release before, and health names the releases at fault', async () => {
    const faults = (name: string) =>
      `globalThis.${name} = (value) => setTimeout(() => { throw value ?? new Error('${name}') })`
    const site = await packedSite(withOwn({ a: noting('a', '', '0.9.0') }))
    // So many new releases make a new pack.
    await site.publish(
      noting('a', `throw new Error('bad')`),
      ...names.slice(1).map((name) => noting(name, faults(name), '2.0.0')),
    )
    const page = await open(site.url)
    await page.evaluate('globalThis.told = []')
    const hook = `({ type, module, version }) => type === 'started' || told.push([type, module, version].join(' '))`
    await start(page, `use: [fallback.fallback(), health.health(${hook})]`)
    await page.evaluate(`[b(), d('no stack'), f()]`)
    await page.waitFor('told.length >= 5')
    expect((await page.evaluate('told')).sort()).toEqual([
      'failed a 1.0.0',
      'fallback a 1.0.0',
      'uncaught b 2.0.0',
      'uncaught d 2.0.0',
      'uncaught f 2.0.0',
    ])
    expect(site.taken()).toEqual(['a', 'pack'])
  })

  test('is from the pack of each catalog, and from none on an origin that its modules are not on', async () => {
    const site = await packedSite()
    const others = ['g', 'h', 'i', 'j', 'k']
    const second = await packedSite(others.map((name) => noting(name)))
    for (const [path, body] of Object.entries(routesOf(second.feed))) site.routes.set(`/second${path}`, body)
    const page = await open(site.url)
    const both = `catalog: [fromUrl('/feed/catalog.json'), fromUrl('/second/feed/catalog.json')]`
    expect((await start(page, both)).running).toEqual([...names, ...others])
    expect(site.requests.filter((path) => path.includes('/modules/')).sort()).toEqual([
      site.pack,
      `/second${second.pack}`,
    ])

    site.setCatalog({ ...site.catalog, packs: [{ ...site.catalog.packs[0], url: second.url + site.pack }] })
    site.taken()
    await page.reload()
    expect((await start(page, `use: [secure.allowOrigins(['self'])]`)).running).toEqual(names)
    expect([site.taken(), second.requests]).toEqual([names, []])
  })

  test("gets a library from the shell's own bundle, as under webpack, before a script that imports it runs", async (t) => {
    t.skip(engine === 'Firefox', 'This page has an import map already, and Firefox takes no second one.')
    const site = await packedSite(withOwn({ a: noting('a', `import { word } from 'words'; globalThis.word = word`) }))
    const bridge = `const detail = { specifier: 'words' }
      dispatchEvent(new CustomEvent('marquetry:library', { detail }))
      export const { word } = detail.exports`
    site.routes.set('/marquetry-shared/words.js', bridge)
    const integrity = `sha384-${createHash('sha384').update(bridge).digest('base64')}`
    const page = await open(site.url)
    await page.evaluate(`import('/dist/web/bundled/share-bundled.js').then(({ shareBundled }) => shareBundled(
      [{ specifier: 'words', file: 'words.js', integrity: '${integrity}', load: async () => ({ word: 'bundled' }) }], '/'))`)
    expect(await start(page)).toEqual(allWell)
    expect([site.taken(), await page.evaluate('word')]).toEqual([['pack'], 'bundled'])
  })

  test.each([
    ['a cookie', `{ credentials: 'include' }`, ['pack']],
    ['a header', `{ headers: { authorization: 'secret' } }`, names],
  ])('works with a feed on another origin that demands %s', async (_what, request, taken) => {
    const site = await packedSite()
    const routes = routesOf(site.feed)
    const feed = await startServer({}, ({ url, method, headers }, response) => {
      response.setHeader('access-control-allow-origin', site.url)
      response.setHeader('access-control-allow-credentials', 'true')
      response.setHeader('access-control-allow-headers', 'authorization')
      const isAdmitted = method === 'OPTIONS' || (headers.cookie ?? headers.authorization)?.includes('secret')
      if (!isAdmitted) return response.writeHead(401).end()
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(routes[decodeURIComponent(url!)])
    })
    const page = await open(site.url)
    await page.evaluate(`document.cookie = 'session=secret'`)
    expect(await start(page, `catalog: [fromUrl('${feed.url}/feed/catalog.json', { request: ${request} })]`)).toEqual(
      allWell,
    )
    expect(takenIn(feed.requests)).toEqual(taken)
  })
})

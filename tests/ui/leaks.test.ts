import { expect, test } from 'vitest'
import { openSite, shellFiles } from '../build/site.js'
import { useChromium } from '../support/chromium.js'
import { moduleFiles, useBuilds } from '../support/projects.js'

const build = useBuilds()
const open = useChromium()

/** The shell has every ready element. A cycle ends with a menu, a dialog or the palette still open, in turn. */
const shell = {
  ...shellFiles,
  'index.html': `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Shell</title>
    <link rel="icon" href="/icon.svg"><script type="module" src="/main.js"></script></head><body>
    <marquetry-menu-bar></marquetry-menu-bar><marquetry-ribbon menu="main"></marquetry-ribbon>
    <marquetry-palette></marquetry-palette><marquetry-context-menu menu="main"></marquetry-context-menu>
    <marquetry-region name="main"></marquetry-region></body></html>`,
  'main.js': `import { createHost } from 'marquetry'
    import { Commands, commands, dialogs, Regions, ui } from 'marquetry/ui'
    import 'marquetry/ui/menu-bar'; import 'marquetry/ui/ribbon'
    import 'marquetry/ui/palette'; import 'marquetry/ui/context-menu'
    const frame = () => new Promise(requestAnimationFrame)
    const inside = (tag, selector) => document.querySelector(tag).shadowRoot.querySelector(selector)
    Object.assign(window, { tracked: [], errors: [], seen: new Set() })
    window.track = (what, value) => (tracked.push([what, new WeakRef(value)]), value)
    window.boot = (...catalog) => {
      window.host = createHost({ catalog, use: [ui(), commands(), dialogs()], onError: (e) => errors.push(e.message) })
      return host.start().then(() => errors)
    }
    window.cycle = async (id) => {
      await Promise.all(['react', 'vue'].map((name) => host.load(name)))
      for (const name of ['react', 'vue']) {
        seen.add((await host.get(Regions).navigate('main', name, { id })).status)
        document.querySelector('input').focus()
        const answer = host.get(Commands).get(name + '.ask').run()
        while (!document.querySelector('dialog[open]:not([aria-busy]) button')) await frame()
        const button = document.querySelector('dialog[open] button')
        seen.add(getComputedStyle(button).getPropertyValue('--' + name))
        button.click()
        seen.add((await answer).value.value)
      }
      await frame()
      if (id % 4 === 0) inside('marquetry-menu-bar', '[role=menuitem]').click()
      if (id % 4 === 1) document.querySelector('marquetry-context-menu').open({ x: 9, y: 9 })
      if (id % 4 === 2) host.get(Commands).get(id % 8 === 2 ? 'react.ask' : 'vue.ask').run()
      if (id % 4 === 3) document.querySelector('marquetry-palette').open()
      await Promise.all(['react', 'vue'].map((name) => host.unload(name)))
      inside('marquetry-palette', 'dialog')?.close()
    }`,
}

/** What both modules do. Each holds a region in its view, which shows a view of the other. */
const start = (name: string, other: string) => `
  import { signal } from 'marquetry'
  import { Commands, Dialogs, Menus, Regions } from 'marquetry/ui'
  import './style.css'
  export default { start(ctx) {
    const state = track('state', { on: signal(true) })
    const mount = (component) => (element, scope, opened) => {
      scope.get(Commands).add({ partOf: 'save', keys: 'F2', run: () => state })
      return ${name}(component)(track('element', element), track('scope', scope), track('view', opened))
    }
    const viewModel = () => track('model', { state })
    track('module', ctx).get(Regions).add({ name: '${name}', viewModel, mount: mount(Page) })
    ctx.get(Regions).add({ region: 'for-${name}', viewModel, mount: mount(Page) })
    ctx.get(Dialogs).add({ name: '${name}', viewModel, mount: mount(Ask) })
    const run = () => ctx.get(Dialogs).open('${name}')
    ctx.get(Commands).add({ name: '${name}.ask', title: 'Ask', keys: 'Alt+${name[0]}', canRun: () => state.on.value, run })
    ctx.get(Menus).add({ path: 'main/File', command: '${name}.ask', checked: () => state.on.value })
  } }
  const use = (model) => {
    useValue(model.state.on)
    useCommand('${other}.ask')
    useOffers({ id: 'views' })
    useEvent({ id: 'ping' }, () => model)
    return useView({ canLeave: () => !!model }).name ? h(Region, { name: 'for-${other}', mode: 'tabs' }) : null
  }`
const hooks = 'Region, useCommand, useDialog, useEvent, useOffers, useValue, useView'
const sources = {
  react: `import { createElement as h } from 'react'; import { react, ${hooks} } from 'marquetry/react'
    ${start('react', 'vue')}
    const Page = ({ model }) => h('div', null, h('input'), use(model))
    const Ask = () => { const { close } = useDialog(); return h('button', { onClick: () => close('yes') }, 'Yes') }`,
  vue: `import { h } from 'vue'; import { vue, ${hooks} } from 'marquetry/vue'
    ${start('vue', 'react')}
    const Page = { props: ['model'], setup({ model }) { const inner = use(model); return () => h('div', [h('input'), inner]) } }
    const Ask = { setup() { const { close } = useDialog(); return () => h('button', { onClick: () => close('yes') }, 'Yes') } }`,
}

test('keeps nothing of React and Vue modules after 200 cycles of load, navigation, dialog, menu and unload', {
  timeout: 240_000,
}, async () => {
  const page = await open()
  const visit = (url: string) => page.goto(url).then(() => page as never)
  const { boot, deploy, run } = await openSite(visit, await build(shell))
  const entries = []
  for (const [name, code] of Object.entries(sources)) {
    const styles = { 'src/style.css': `button { --${name}: styled }` }
    const files = moduleFiles(name, code, styles, { peerDependencies: { [name]: '*' } })
    entries.push(deploy(await build(files), { load: 'on-demand' }))
  }
  await boot(...entries)
  const devtools = await page.context().newCDPSession(page)
  const cycles = (count: number) => run(`(async () => { for (let id = 0; id < ${count}; id++) await cycle(id) })()`)
  const alive = async () => {
    await devtools.send('HeapProfiler.collectGarbage')
    return run('tracked.filter(([, ref]) => ref.deref()).map(([what]) => what)')
  }
  const counts = async (count: number) => {
    await cycles(count)
    await expect.poll(alive).toEqual([])
    return devtools.send('Memory.getDOMCounters')
  }

  // The first cycles leave what is made once: React's listener on the document, and the ready elements' own nodes.
  const before = await counts(4)
  await counts(200)
  const grown = async () => Object.entries(await counts(0)).filter(([what, count]) => count > before[what])
  await expect.poll(grown).toEqual([])
  expect(await run('[[...seen], errors]')).toEqual([['done', 'styled', 'yes'], []])
  expect(await run('tracked.length')).toBeGreaterThan(204 * 20)
})

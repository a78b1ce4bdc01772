import { join } from 'node:path'
import { fromPrism } from 'marquetry/prism'
import { build } from 'vite'
import { expect, test } from 'vitest'
import { useChromium } from '../support/chromium.js'
import { root, tempFolder, writeFiles } from '../support/folders.js'
import { testHost } from '../support/host.js'
import { startServer } from '../support/server.js'
import { config, shopCode, shopConfig, shopXaml, xaml } from './samples.js'

const newPage = useChromium()
const started = { Orders: 'running', 'Café €': 'running', Reports: 'idle' }
const locate = () => ({ module: { start() {} } })

test.each([
  ['Modules.XAML', shopXaml],
  ['App.config', shopConfig],
])('a host in Node runs the modules of %s from a path', async (name, text) => {
  const folder = writeFiles(join(tempFolder(), 'é #1'), {
    [name]: text,
    'package.json': { type: 'module' },
    ...shopCode,
  })
  const { host, states, errors } = testHost({ catalog: [fromPrism(join(folder, name))] })
  await host.start()
  expect(errors).toEqual([])
  expect(states()).toEqual(started)
  await host.load('Reports')
  expect(host.status('Reports')).toMatchObject({ state: 'running', version: '1.0.0' })
})

test('a bundle for the browser runs a redirected App.config with a configSource, under a strict CSP', async () => {
  const main = `import { createHost } from ${JSON.stringify(join(root, 'dist/index.js'))}
    import { fromPrism } from ${JSON.stringify(join(root, 'dist/prism/index.js'))}
    const host = createHost({ catalog: [fromPrism('App.config')] })
    host.start().then(() => { window.states = Object.fromEntries(host.modules.value.map((m) => [m.name, m.state])) })`
  const folder = tempFolder({ 'main.js': main })
  const options = { write: false, rolldownOptions: { input: join(folder, 'main.js') } }
  const { output } = await build({ root: folder, configFile: false, logLevel: 'silent', build: options })
  expect(Object.keys(output[0].modules).filter((id) => id.includes('browser-external'))).toEqual([])
  const server = await startServer({
    '/': (_, response) =>
      response
        .writeHead(200, { 'content-type': 'text/html', 'content-security-policy': "default-src 'self'" })
        .end('<script type="module" src="main.js"></script>'),
    '/main.js': output[0].code,
    '/App.config': (_, response) => response.writeHead(302, { location: '/v2/App.config' }).end(),
    '/v2/App.config': config('<modules configSource="modules.config" />'),
    '/v2/modules.config': /<modules>.*<\/modules>/s.exec(shopConfig)![0],
    '/v2/Shop.js': shopCode['Shop.js'],
  })
  const page = await newPage()
  await page.goto(server.url)
  await expect.poll(() => page.evaluate(() => window.states)).toEqual(started)
})

test('locate sees what the file says and the default, and may set any field', async () => {
  const server = await startServer({ '/c.xaml': shopXaml })
  const calls: unknown[] = []
  const source = fromPrism(`${server.url}/c.xaml`, {
    locate(module, fallback) {
      calls.push([module, fallback])
      return { ...locate(), when: module.name !== 'Reports' }
    },
  })
  const { host, states } = testHost({ catalog: [source] })
  await host.start()
  expect(states()).toEqual({ Orders: 'running', 'Café €': 'running' })
  expect(calls[1]).toEqual([
    {
      name: 'Café €',
      ref: 'Shop.xap',
      type: 'Shop.Parts.CafeModule',
      assembly: 'Shop',
      attributes: { Roles: 'Admin' },
    },
    { entry: 'Shop.js', export: 'CafeModule' },
  ])
})

test.each([
  [() => JSON.parse('!'), /"locate" threw for the module "Orders"/],
  [async () => ({}), /gave a promise for "Orders"/],
  [() => 'a.js', /must return \{ entry, export \}/],
])('a faulty locate is named in the error (%#)', async (locate, message) => {
  const { host, errors } = testHost({ catalog: [fromPrism(join(tempFolder({ c: shopXaml }), 'c'), { locate })] })
  await host.start()
  expect(errors[0].message).toMatch(message)
})

test('a module with a mode that is none fails alone', async () => {
  const folder = tempFolder({
    c: xaml('<ModuleInfo ModuleName="A" InitializationMode="Lazy" /><ModuleInfo ModuleName="B" />'),
  })
  const { host, states } = testHost({ catalog: [fromPrism(join(folder, 'c'), { locate })] })
  await host.start()
  expect(states()).toEqual({ A: 'failed', B: 'running' })
})

test('with poll, a host follows the file', async () => {
  const server = await startServer({ '/c.xaml': xaml('<ModuleInfo ModuleName="A" />') })
  const { host, states } = testHost({ catalog: [fromPrism(`${server.url}/c.xaml`, { locate, poll: 20 })] })
  await host.start()
  server.routes.set('/c.xaml', xaml('<ModuleInfo ModuleName="B" />'))
  await expect.poll(states).toEqual({ B: 'running' })
})

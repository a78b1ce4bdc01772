import { fromUrl, signal } from 'marquetry'
import { expect, test } from 'vitest'
import { testHost } from '../support/host.js'
import { startServer } from '../support/server.js'
import { esm, hashes, Value } from './plug-ins.js'

const release = (word: string) => ({
  'index.js': esm(
    "{ inner, signal, sep, lazy: async () => (await import('./lazy.js')).default }",
    "import inner from './inner.js'; import { signal } from 'marquetry'; import { sep } from 'node:path'",
  ),
  'inner.js': `export default '${word}'`,
  'lazy.js': "export { default } from './lazy-inner.js'",
  'lazy-inner.js': `export default 'lazy ${word}'`,
})

async function feed(hashed: boolean, poll?: number) {
  const server = await startServer()
  const publish = (version: string, files: Record<string, string>) => {
    for (const [path, text] of Object.entries(files)) server.routes.set(`/${path}`, text)
    const entry = {
      name: 'a',
      version,
      entry: 'index.js',
      ...(hashed ? { files: hashes(files) } : { revision: version }),
    }
    server.routes.set('/catalog.json', JSON.stringify({ format: 1, modules: [entry] }))
  }
  publish('1.0.0', release('one'))
  const made = testHost({ catalog: [fromUrl(`${server.url}/catalog.json`, { poll })] })
  return { ...server, ...made, publish, value: () => made.host.get(Value) }
}

test.each([true, false])(
  'runs a module from a feed, each file fetched once and lazy ones late (hashes: %s)',
  async (hashed) => {
    const { host, value, requests } = await feed(hashed)
    expect((await host.start()).errors).toEqual([])
    expect(value()).toMatchObject({ inner: 'one', signal, sep: '/' })
    expect(requests.toSorted()).toEqual(['/catalog.json', '/index.js', '/inner.js'])
    expect(await value().lazy()).toBe('lazy one')
  },
)

test.each([true, false])('a poll brings changed inner files under the same URLs (hashes: %s)', async (hashed) => {
  const { host, value, publish, errors } = await feed(hashed, 20)
  await host.start()
  await value().lazy()
  publish('2.0.0', release('two'))
  await expect.poll(() => value().inner).toBe('two')
  expect(await value().lazy()).toBe('lazy two')
  expect(errors).toEqual([])
})

test.each([true, false])('a retry succeeds after an inner file was missing (hashes: %s)', async (hashed) => {
  const { host, value, routes, publish } = await feed(hashed)
  routes.delete('/inner.js')
  await host.start()
  expect(host.status('a')?.error).toMatchObject({
    code: 'download-failed',
    message: expect.stringMatching(/inner\.js answered 404/),
  })
  publish('1.0.0', release('one'))
  await host.load('a')
  expect(value().inner).toBe('one')
})

test('a lazy chunk with other bytes does not run, and the next import gets the right ones', async () => {
  const { host, value, routes, publish } = await feed(true)
  await host.start()
  routes.set('/lazy-inner.js', "export default 'lazy bad'")
  await expect(value().lazy()).rejects.toThrow(/lazy-inner\.js.*integrity-mismatch/)
  publish('1.0.0', release('one'))
  expect(await value().lazy()).toBe('lazy one')
})

test('a broken release leaves the old version running', async () => {
  const { host, value, publish } = await feed(true)
  await host.start()
  publish('2.0.0', { ...release('one'), 'inner.js': "export { default } from 'left-pad'" })
  const { errors } = await host.refresh()
  expect(errors[0]?.message).toMatch(/imports "left-pad", which the host does not share/)
  expect(host.status('a')).toMatchObject({ version: '1.0.0', state: 'running' })
  expect(await value().lazy()).toBe('lazy one')
})

test('two modules of a feed get one instance of a file that both import', async () => {
  const code = esm('common', "import common from './common.js'")
  const modules = ['a', 'b'].map((name) => ({ name, entry: `${name}.js` }))
  const { url } = await startServer({
    '/catalog.json': JSON.stringify({ modules }),
    '/a.js': code,
    '/b.js': code,
    '/common.js': 'export default {}',
  })
  const { host } = testHost({ catalog: [fromUrl(`${url}/catalog.json`)] })
  await host.start()
  expect(host.get(Value, 'a')).toBe(host.get(Value, 'b'))
})

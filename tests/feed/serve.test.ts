import { once } from 'node:events'
import { symlinkSync } from 'node:fs'
import { type IncomingMessage, request } from 'node:http'
import { connect, createServer } from 'node:http2'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import { expect, onTestFinished, test } from 'vitest'
import { createHandler } from '../../dist/feed/handler.js'
import { marquetry } from '../support/cli.js'
import { release, startServe, testFeed } from '../support/feed.js'
import { tempFolder, writeFiles } from '../support/folders.js'

const script = `export const text = '${'abc'.repeat(500)}'`
const asPage = { accept: 'text/html,*/*', 'sec-fetch-mode': 'navigate' }

/** Serves a shell with a feed inside. `get` sends its path and headers as they are, which `fetch` would not. */
async function serveSite() {
  const outer = tempFolder({ 'secret.txt': 'secret' })
  const site = writeFiles(join(outer, 'site'), {
    'index.html': 'shell',
    'shell.json': {},
    'assets/main-Ab3_x-9Z.js': script,
    'my-settings.js': '1',
    'empty.txt': '',
    'help/index.html': 'help',
    '.env': 'secret',
    'feed/catalog.json': '{"modules":[1]}',
    'feed/modules/a/1.0.0/index.js': script,
  })
  symlinkSync(outer, join(site, 'out'))
  symlinkSync(join(site, '.env'), join(site, 'env.txt'))
  const server = await startServe(site)
  const get = async (path: string, headers = {}, method = 'GET') => {
    const response = await new Promise<IncomingMessage>((resolve, reject) =>
      request({ host: '127.0.0.1', port: server.port, path, headers, method }, resolve).on('error', reject).end(),
    )
    const body = await buffer(response)
    return { status: response.statusCode, headers: response.headers, body, text: String(body) }
  }
  return { ...server, site, get }
}

test('lets hashed files be cached for good, and has all else revalidated by ETag', async () => {
  const { get, site, url } = await serveSite()
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/)
  for (const path of ['/feed/modules/a/1.0.0/index.js', '/assets/main-Ab3_x-9Z.js']) {
    expect((await get(path)).headers).toMatchObject({
      'cache-control': 'public, max-age=31536000, immutable',
      'content-type': 'text/javascript; charset=utf-8',
      'access-control-allow-origin': '*',
    })
  }
  for (const path of ['/', '/my-settings.js', '/empty.txt', '/feed/catalog.json']) {
    expect(await get(path)).toMatchObject({ status: 200, headers: { 'cache-control': 'no-cache' } })
  }
  const known = { 'if-none-match': (await get('/feed/catalog.json')).headers.etag }
  expect(await get('/feed/catalog.json', known)).toMatchObject({
    status: 304,
    headers: { 'access-control-allow-origin': '*' },
  })
  writeFiles(site, { 'feed/catalog.json': '{"modules":[2]}' })
  expect(await get('/feed/catalog.json', known)).toMatchObject({ status: 200, text: '{"modules":[2]}' })
})

test('compresses as the client allows, and answers HEAD, ranges and preflights', async () => {
  const { get } = await serveSite()
  const path = '/assets/main-Ab3_x-9Z.js'
  expect(String(brotliDecompressSync((await get(path, { 'accept-encoding': 'gzip, br' })).body))).toBe(script)
  expect(String(gunzipSync((await get(path, { 'accept-encoding': 'gzip, br;q=0' })).body))).toBe(script)
  expect((await get(path)).text).toBe(script)
  expect(await get(path, {}, 'HEAD')).toMatchObject({ text: '', headers: { 'content-length': String(script.length) } })
  expect(await get(path, { range: 'bytes=7-11' })).toMatchObject({ status: 206, text: 'const' })
  expect((await get(path, { range: 'bytes=9999-' })).status).toBe(416)
  expect((await get(path, {}, 'OPTIONS')).headers['access-control-allow-headers']).toContain('Authorization')
})

test('gives the shell for a deep link, and never for a missing script or catalog', async () => {
  const { get } = await serveSite()
  expect((await get('/orders/v1.2?tab=1', asPage)).text).toBe('shell')
  expect((await get('/help/topic', asPage)).text).toBe('help')
  expect(await get('/help?x=1', asPage)).toMatchObject({ status: 308, headers: { location: './help/?x=1' } })
  for (const path of ['/missing.js', '/other/catalog.json', '/feed/modules/a/1.0.0/gone']) {
    expect(await get(path, asPage)).toMatchObject({ status: 404, headers: { 'cache-control': 'no-store' } })
  }
  expect((await get('/orders/7', { accept: '*/*' })).status).toBe(404)
})

test('serves nothing hidden or outside its folder, and changes nothing', async () => {
  const { get, errors } = await serveSite()
  const paths = [
    '/../secret.txt',
    '/%2e%2e/secret.txt',
    '/..%2fsecret.txt',
    '/..%5csecret.txt',
    '/out/secret.txt',
    '/.env',
    '/env.txt',
  ]
  for (const path of [...paths, '/a%00b', `/${'x'.repeat(300)}`, '/feed/'])
    expect((await get(path)).status, path).toBe(404)
  expect((await get('/%E0%A4%A')).status).toBe(400)
  for (const method of ['PUT', 'POST', 'DELETE']) expect((await get('/index.html', {}, method)).status).toBe(405)
  expect(errors()).toBe('')
})

test('says why it cannot start', async () => {
  const { port, site } = await serveSite()
  expect((await marquetry(['serve', site, '--port', String(port)])).stderr).toMatch(
    /Choose another with --port.*EADDRINUSE/,
  )
  expect((await marquetry(['serve', join(site, 'none'), '--port', '0'])).stderr).toContain('is not a folder')
  expect((await marquetry(['serve', site, '--port', 'x'])).stderr).toContain('a whole number')
})

test('gives 16 clients whole catalogs and every file that they name, while modules are published', async () => {
  const feed = testFeed()
  const publish = (minor: number) =>
    feed.must('publish', release('a', `1.${minor}.0`, {}, { 'big.js': script + minor }))
  await publish(0)
  const { url, errors } = await startServe(feed.folder)
  const versions = new Set<string>()
  const last = 3
  const client = async () => {
    for (let version = '', round = 0; version !== `1.${last}.0` && round < 20_000; round++) {
      const [entry] = (await (await fetch(`${url}catalog.json`)).json()).modules
      for (const [path, { integrity }] of Object.entries<{ integrity: string }>(entry.files)) {
        const response = await fetch(url + path, { integrity })
        expect(response.status).toBe(200)
        await response.arrayBuffer()
      }
      versions.add((version = entry.version))
    }
  }
  const publishAll = async () => {
    for (let minor = 1; minor <= last; minor++) {
      await expect.poll(() => versions.size).toBe(minor)
      await publish(minor)
    }
  }
  await Promise.all([publishAll(), ...Array.from({ length: 16 }, client)])
  expect(versions.size).toBe(last + 1)
  expect(errors()).toBe('')
}, 180_000)

test('answers over HTTP/2 with the same handler', async () => {
  const server = createServer(createHandler(tempFolder({ 'a.js': script }), expect.unreachable))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const session = connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)
  onTestFinished(() => session.close(() => server.close()))
  expect(String(await buffer(session.request({ ':path': '/a.js' })))).toBe(script)
  const compressed = await buffer(session.request({ ':path': '/a.js', 'accept-encoding': 'gzip' }))
  expect(String(gunzipSync(compressed))).toBe(script)
})

test('serves a shell at the base that it was built for', async () => {
  const files = { 'shell.json': { base: '/app/' }, 'index.html': 'the shell', 'assets/a.js': 'a' }
  const { url } = await startServe(tempFolder(files))
  const texts = ['assets/a.js', 'orders/7'].map(async (path) =>
    (await fetch(url + path, { headers: { accept: 'text/html' } })).text(),
  )
  expect([new URL(url).pathname, ...(await Promise.all(texts))]).toEqual(['/app/', 'a', 'the shell'])
})

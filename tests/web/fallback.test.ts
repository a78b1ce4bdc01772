import { appendFileSync } from 'node:fs'
import { join } from 'node:path'
import { fromUrl, ModuleRefused, type Refusal } from 'marquetry'
import { fallback } from 'marquetry/fallback'
import { expect, test } from 'vitest'
import { release, startServe, testFeed } from '../support/feed.js'
import { entry, testHost } from '../support/host.js'

const broken = (version: string, fields = {}) =>
  release('a', version, fields, { 'index.js': `export default { start() { throw new Error('bad ${version}') } }` })

async function feedOf(...releases: string[]) {
  const feed = testFeed()
  for (const built of releases) await feed.must('publish', built)
  return feed
}

function hostOn(folder: string, ...more: ReturnType<typeof entry>[]) {
  const made = testHost({ catalog: [fromUrl(`${folder}/catalog.json`), ...more], use: [fallback()] })
  const refusals: Refusal[] = []
  made.host.on(ModuleRefused, (refusal) => refusals.push(refusal))
  const status = () => `${made.host.status('a')?.version} ${made.host.status('a')?.state}`
  return { ...made, refusals, status }
}

test('runs the last good release with its dependents, says so, and follows the feed from there', async () => {
  const feed = await feedOf(release('a', '1.0.0'), broken('1.1.0'), broken('1.2.0'))
  const { url } = await startServe(feed.folder)
  const { host, refusals, status, states } = hostOn(
    url.slice(0, -1),
    entry('user', () => {}, { dependsOn: ['a'] }),
  )
  expect((await host.start()).failed).toEqual(['a', 'user'])
  await expect
    .poll(() => refusals)
    .toMatchObject([{ name: 'a', from: '1.0.0', to: '1.2.0', error: { code: 'start-failed' } }])
  expect([status(), states().user]).toEqual(['1.0.0 running', 'running'])

  expect(await host.refresh()).toEqual({ changes: [], errors: [] })
  await feed.must('publish', release('a', '1.3.0'))
  await host.refresh()
  expect(status()).toBe('1.3.0 running')
})

test('does the same for a module on demand, from a feed on disk', async () => {
  const later = { load: 'on-demand' }
  const { host, status } = hostOn((await feedOf(release('a', '1.0.0', later), broken('1.1.0', later))).folder)
  await expect(host.load('a')).rejects.toThrow('bad 1.1.0')
  await expect.poll(status).toBe('1.0.0 running')
})

test('gives up after two releases, and leaves the listed one to be retried', async () => {
  const feed = await feedOf(release('a', '1.0.0'), broken('1.1.0'), broken('1.2.0'), broken('1.3.0'))
  const { host, errors, refusals, status } = hostOn(feed.folder)
  await host.start()
  await expect
    .poll(() => errors.map(({ message }) => /bad (\S+)/.exec(message)?.[1]))
    .toEqual(['1.3.0', '1.2.0', '1.1.0', '1.3.0'])
  await expect.poll(status).toBe('1.3.0 failed')
  expect(refusals).toEqual([])
})

test('runs no dependent on a release outside its range, and takes none from a history that was changed', async () => {
  const feed = await feedOf(release('a', '1.0.0'), broken('1.1.0'))
  const strict = hostOn(
    feed.folder,
    entry('user', () => {}, { dependsOn: { a: '^1.1.0' } }),
  )
  await strict.host.start()
  await expect.poll(() => strict.refusals.length).toBe(1)
  expect(strict.host.status('user')).toMatchObject({ state: 'failed', error: { code: 'version-conflict' } })

  appendFileSync(join(feed.folder, feed.catalog().modules[0].previous), ' ')
  const { host, errors, status } = hostOn(feed.folder)
  await host.start()
  await expect.poll(() => errors.at(-1)?.message).toMatch(/could not fall back.*\[integrity-mismatch\]/)
  expect(status()).toBe('1.1.0 failed')
})

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { build, handler } from '../../examples/modularity/site.js'
import { useChromium } from '../support/chromium.js'
import { gate } from '../support/host.js'
import { startServer } from '../support/server.js'

const newPage = useChromium()
const site = mkdtempSync(join(tmpdir(), 'marquetry-'))
beforeAll(() => build(site))
afterAll(() => rmSync(site, { recursive: true }))

test('a visitor sees modules download, start in order, load on demand, fail, retry and unload', async () => {
  const halfway = gate()
  const { url, requests } = await startServer(
    {},
    handler(site, (piece) => piece === 10 && halfway.promise),
  )
  const page = await newPage()
  const card = (name: string) => page.getByRole('listitem', { name: `Module ${name}`, exact: true })
  const inState = (name: string, state: string) => card(name).getByText(state, { exact: true }).waitFor()
  const region = page.locator('marquetry-region')
  const views = () => region.getByRole('heading').allTextContents()
  const fetchesOf = (folder: string) => requests.filter((path) => path.startsWith(`/modules/${folder}/`)).length
  await page.goto(url)

  // The shell and the other modules work while the file of W and Y is half way.
  await expect.poll(views).toEqual(['B', 'D', 'A', 'Z'])
  await expect
    .poll(() =>
      card('W')
        .locator('progress')
        .evaluate((bar: HTMLProgressElement) => bar.value),
    )
    .toBeCloseTo(0.5, 1)
  expect(await card('Y').innerText()).toMatch(/2\.1\.0\s+loading\s+At start-up, after W\s+\d\.\d of \d\.\d kB/)
  await inState('C', 'idle')
  await region.getByRole('button', { name: 'Load C' }).click()
  await expect.poll(views).toEqual(['B', 'D', 'A', 'Z', 'C'])

  halfway.open()
  await expect.poll(views).toEqual(['B', 'D', 'A', 'Z', 'C', 'W', 'Y'])
  expect([fetchesOf('w-and-y'), fetchesOf('x')]).toEqual([1, 0])
  await region.getByRole('button', { name: 'Load X' }).click()
  await inState('X', 'running')
  expect(await views()).toContain('X')

  await inState('Missing', 'failed')
  await inState('Faulty', 'failed')
  expect(await card('Missing').innerText()).toContain('/modules/missing.js answered 404')
  expect(await card('Faulty').innerText()).toContain('failed to start: it throws on purpose')
  writeFileSync(join(site, 'modules/missing.js'), 'export default { start() {} }')
  for (const name of ['Faulty', 'Missing']) {
    await card(name).getByRole('button', { name: 'Retry' }).click()
    await inState(name, 'running')
  }

  await card('B').getByRole('button', { name: 'Unload' }).click()
  await inState('A', 'idle')
  await expect.poll(views).toEqual(['Z', 'C', 'W', 'Y', 'X', 'Faulty'])
  await card('A').getByRole('button', { name: 'Load' }).click()
  await expect.poll(async () => (await views()).slice(-3)).toEqual(['B', 'D', 'A'])
})

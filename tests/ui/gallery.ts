import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { BrowserContextOptions, Page } from 'playwright-core'
import { build, type Rolldown } from 'vite'
import { beforeAll, expect, onTestFinished } from 'vitest'
import { useChromium } from '../support/chromium.js'
import { root } from '../support/folders.js'
import { type Route, startServer, typeOf } from '../support/server.js'

const policy = "default-src 'self'; img-src 'self' data:"

/**
 * Builds examples/ui once for a test file. The function that it returns opens a recipe, under a strict Content Security
 * Policy and off the server's root, and waits for its host. The test fails if anything in the page throws uncaught.
 */
export function useGallery() {
  const open = useChromium()
  const routes: Record<string, Route> = {}
  beforeAll(async () => {
    const configFile = join(root, 'examples/ui/vite.config.js')
    const built = await build({ configFile, configLoader: 'native', logLevel: 'error', build: { write: false } })
    for (const file of (built as Rolldown.RolldownOutput).output) {
      const headers = { 'content-type': typeOf(file.fileName), 'content-security-policy': policy }
      routes[`/ui/${file.fileName.replace('index.html', '')}`] = (_, response) =>
        response.writeHead(200, headers).end(file.type === 'chunk' ? file.code : file.source)
    }
  })
  /** `id` may be followed by more of the query. */
  return async (id: string, options?: BrowserContextOptions) => {
    const server = await startServer(routes)
    const page = await open(options)
    const uncaught: unknown[] = []
    page.on('pageerror', (error) => uncaught.push(error))
    page.on('console', (message) => message.text().includes('Content Security Policy') && uncaught.push(message.text()))
    onTestFinished(() => void expect(uncaught).toEqual([]))
    await page.goto(`${server.url}/ui/?recipe=${id}`)
    await expect.poll(() => uncaught.length > 0 || page.evaluate(() => 'host' in window)).toBe(true)
    expect(uncaught).toEqual([])
    return page
  }
}

/** What axe finds wrong with the page, as text. */
export async function axeViolations(page: Page): Promise<string[]> {
  await page.evaluate(readFileSync(join(root, 'node_modules/axe-core/axe.min.js'), 'utf8'))
  return page.evaluate(async () => {
    const { violations } = await (window as unknown as { axe: typeof import('axe-core') }).axe.run({ preload: false })
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
  })
}

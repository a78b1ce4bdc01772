import { createHash } from 'node:crypto'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { useChromium } from '../../support/chromium.js'
import { cliPath } from '../../support/cli.js'
import { root } from '../../support/folders.js'
import { succeed } from '../../support/packed.js'
import { type Route, startServer, typeOf } from '../../support/server.js'

/** Builds the fixtures, each into the folder of the site that its key names. A value is a fixture and a version. */
async function buildSite(folder: string, builds: Record<string, string>) {
  const sources = join(folder, 'sources')
  cpSync(join(import.meta.dirname, 'fixtures'), sources, { recursive: true })
  mkdirSync(join(sources, 'node_modules'))
  symlinkSync(root, join(sources, 'node_modules/marquetry'), 'junction')
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  // Module Federation's plug-in does nothing when it finds itself in a test run.
  const node = (cwd: string, ...args: string[]) =>
    succeed('env', ['-u', 'VITEST', 'NODE_ENV=production', process.execPath, ...args], cwd)
  for (const [path, what] of Object.entries({ '': 'shell', ...builds })) {
    const [name, version] = what.split(' ')
    const [source, target] = [join(sources, name), join(folder, 'site', path)]
    if (version) await node(source, '../build.js', name, version, target)
    else {
      await node(source, cliPath, 'build')
      cpSync(join(source, 'dist'), target, { recursive: true })
    }
  }
}

/** A policy with no `unsafe-inline` and no `unsafe-eval`. */
function policyFor(html: string) {
  const map = /<script type="importmap">(.*?)<\/script>/s.exec(html)![1]
  const hash = createHash('sha256').update(map).digest('base64')
  return `default-src http://127.0.0.1:* data:; script-src http://127.0.0.1:* 'sha256-${hash}'`
}

/**
 * Builds the shell and some applications for a test file: by `marquetry build`, or with a version by their own tools.
 * The function that it returns opens the shell. `apps` is a second server, with the same files at another origin.
 */
export function useSite(builds: Record<string, string>) {
  const open = useChromium()
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'marquetry-')))
  const file = (path: string) => join(folder, 'site', path)
  beforeAll(() => buildSite(folder, builds))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  const files: Route = async (request, response) => {
    const path = new URL(request.url!, 'http://localhost').pathname.replace(/\/$/, '/index.html')
    const body = await readFile(file(path)).catch(() => undefined)
    response.setHeader('access-control-allow-origin', '*')
    if (path === '/index.html') response.setHeader('content-security-policy', policyFor(String(body)))
    response.writeHead(body ? 200 : 404, { 'content-type': typeOf(path) }).end(body)
  }
  return async (routes: Record<string, Route> = {}) => {
    const [shell, apps, page] = await Promise.all([startServer(routes, files), startServer(routes, files), open()])
    const uncaught: string[] = []
    page.on('pageerror', (error) => uncaught.push(error.message))
    onTestFinished(() => void expect(uncaught).toEqual([]))
    await page.goto(shell.url)
    const read = (path: string) => readFileSync(file(path), 'utf8')
    return { page, shell, apps, read, ...userOf(page) }
  }
}

function userOf(page: Page) {
  const click = (name: string | RegExp) => page.getByRole('button', { name }).click()
  return {
    click,
    /** Starts the shell with these entries, and gives the names of those that failed. */
    boot: (...catalog: object[]) => page.evaluate((entries) => boot(entries), catalog),
    replace: (entry: object) => page.evaluate((next) => host.replace(next).catch((error) => error.message), entry),
    unload: (name: string) => page.evaluate((each) => host.unload(each), name),
    load: (name: string) => page.evaluate((each) => host.load(each), name),
    navigate: (view: string, params = {}) =>
      page.evaluate(([name, given]) => regions.navigate('main', name, given).then((r) => r.status), [view, params]),
    sees: (text: string | RegExp) => page.getByText(text).first().waitFor(),
    main: () => page.locator('#main').innerText(),
    errors: () => page.evaluate(() => errors),
    log: () => page.evaluate(() => log),
    async expectNeighbourWorks() {
      await click('Neighbour 0')
      expect(await page.locator('#side').innerText()).toContain('Neighbour 1')
    },
  }
}

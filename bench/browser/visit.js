import { setTimeout as sleep } from 'node:timers/promises'
import puppeteer from 'puppeteer-core'
import { chromiumArgs, provide } from '../../scripts/programs.js'
import { count } from './module-code.js'

/** Starts Chromium. The driver does not listen to its network, which would add to the cost of each request. */
export function launch(certificate) {
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const args = [...chromiumArgs, ...sandbox, `--ignore-certificate-errors-spki-list=${certificate.hash}`]
  return puppeteer.launch({ executablePath: provide('chromium'), args, networkEnabled: false })
}

/** Runs in the page before its scripts. `shown` gives the time since the navigation began at which all views show. */
function watchViews(count) {
  const views = document.getElementsByClassName('view')
  globalThis.shown = new Promise((resolve, reject) => {
    const check = () => {
      if (views.length === count && [...views].every((view) => view.checkVisibility())) resolve(performance.now())
    }
    new MutationObserver(check).observe(document, { subtree: true, childList: true, attributes: true })
    setTimeout(() => reject(new Error(`Only ${views.length} views showed at ${location}.`)), 60_000)
  })
}

/** Two visits with one new profile. Gives the time and the requested paths of each. */
export async function visitTwice(browser, server) {
  const context = await browser.createBrowserContext()
  const visit = async () => {
    const page = await context.newPage()
    await page.evaluateOnNewDocument(watchViews, count)
    // A new window is still busy for a moment, which is no contender's doing.
    await sleep(400)
    server.requests.length = 0
    await page.goto(server.url, { waitUntil: 'domcontentloaded' })
    return { time: await page.evaluate('shown'), requests: [...server.requests] }
  }
  try {
    return { first: await visit(), second: await visit() }
  } finally {
    await context.close()
  }
}

import puppeteer, { type Browser, type Page } from 'puppeteer-core'
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest'
import { chromiumArgs, need } from '../../scripts/programs.js'

const withFirefox = !!(process.env.CI || process.env.FIREFOX_PATH)

const launchers = {
  Chromium: () =>
    puppeteer.launch({
      executablePath: need('chromium'),
      args: [...chromiumArgs, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
    }),
  Firefox: (extraPrefsFirefox: Record<string, unknown>) =>
    puppeteer.launch({ browser: 'firefox', executablePath: need('firefox'), timeout: 120_000, extraPrefsFirefox }),
}

/** Opens a URL in a page with a fresh profile. */
export type Open = (url: string) => Promise<Page>

/** Runs a suite in Chromium, and with CI or FIREFOX_PATH set also in Firefox, over WebDriver BiDi. */
export function inBrowsers(title: string, suite: (open: Open) => void, firefoxPrefs = {}) {
  const which = withFirefox ? 'Chromium and Firefox' : 'Chromium only. Set CI=true or FIREFOX_PATH to add Firefox'
  process.stdout.write(`Testing ${title} in ${which}.\n`)
  describe.each(withFirefox ? (['Chromium', 'Firefox'] as const) : (['Chromium'] as const))(
    `${title} in %s`,
    // The first test of a file also builds its shell.
    { timeout: 180_000 },
    (name) => {
      let browser: Browser
      beforeAll(async () => {
        browser = await launchers[name](firefoxPrefs)
      })
      afterAll(() => browser?.close())
      suite(async (url) => {
        const context = await browser.createBrowserContext()
        onTestFinished(() => context.close())
        const page = await context.newPage()
        await page.goto(url)
        return page
      })
    },
  )
}

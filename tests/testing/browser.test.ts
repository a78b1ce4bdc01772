import { expect, test } from 'vitest'
import { useChromium } from '../support/chromium.js'
import { servePackage } from '../support/package-page.js'

const openPage = useChromium()

const script = `
  import { testModule } from 'marquetry/testing'
  import { Regions, ui } from 'marquetry/ui'

  export async function run(leaks) {
    const module = {
      start(ctx) {
        ctx.get(Regions).add({ name: 'orders', mount: (element) => void (element.textContent = 'No orders') })
        const banner = document.body.appendChild(Object.assign(document.createElement('aside'), { id: 'banner' }))
        if (!leaks) ctx.own(() => banner.remove())
      },
    }
    document.body.innerHTML = '<marquetry-region name="main"></marquetry-region>'
    const host = await testModule(module, { use: [ui()] })
    await host.get(Regions).navigate('main', 'orders')
    const shown = document.body.innerText.trim()
    const verdict = await host.dispose().then(() => 'clean', (error) => error.message)
    return { shown, verdict, after: document.body.innerText.trim(), banners: document.querySelectorAll('aside').length }
  }`

test("in a browser it shows a module's view, and fails for an element that is left in the page", async () => {
  const { url } = await servePackage({ '/case.js': script })
  const page = await openPage()
  await page.goto(url)
  const run = (leaks: boolean) => page.evaluate(`import('/case.js').then(({ run }) => run(${leaks}))`)
  expect(await run(false)).toEqual({ shown: 'No orders', verdict: 'clean', after: '', banners: 0 })
  expect(await run(true)).toMatchObject({ verdict: expect.stringContaining('<aside id="banner">'), banners: 0 })
})

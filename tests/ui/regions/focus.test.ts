import { expect, test } from 'vitest'
import { useChromium } from '../../support/chromium.js'
import { uiPage } from '../ui-page.js'

const open = useChromium()
const tabs = `<style>[role=tabpanel] { height: 100px; overflow: auto }</style><input aria-label="Outside">
  <marquetry-region name="main" mode="tabs" style="width: 200px"></marquetry-region>`

test('a replaced view gets back its focus, caret and scroll position, and takes no focus that it did not have', async () => {
  const { page } = await uiPage(open, tabs)
  const release = (version: string) =>
    page.evaluate(async (version) => {
      const html = `<p style="height: 300px">${version}</p><input name="a b" value="one"><input name="a b" value="two">`
      const entry = adding('form', [showing(html, { name: 'form', region: 'main' })], { version })
      await (version === '1.0.0' ? boot([entry]) : host.replace(entry))
    }, version)
  const scrolled = () => page.getByRole('tabpanel').evaluate(({ scrollTop }) => scrollTop)
  await release('1.0.0')
  const field = page.locator('[name="a b"]').last()
  await field.press('End')
  await field.press('ArrowLeft')
  const before = await scrolled()
  expect(before).toBeGreaterThan(0)

  await release('2.0.0')
  await page.keyboard.type('X')
  expect([await field.inputValue(), await scrolled()]).toEqual(['twXo', before])

  await page.getByLabel('Outside').focus()
  await release('3.0.0')
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Outside')
})

test('the focus follows to a tab that is opened and back when it closes, and the strip scrolls to show it', async () => {
  const { page } = await uiPage(open, tabs)
  await page.evaluate(() =>
    boot([
      adding('a', [
        showing('<button>Open</button>', { region: 'main', title: 'The list of everything' }),
        showing('Detail', { name: 'detail', title: 'One of them' }),
      ]),
    ]),
  )
  const focused = () => page.locator(':focus').getAttribute('aria-label')
  await page.getByRole('button', { name: 'Open' }).focus()
  await page.evaluate(() => regions.navigate('main', 'detail'))
  expect(await focused()).toBe('One of them')
  const [tab, strip] = [page.getByRole('tab', { selected: true }), page.getByRole('tablist')]
  const [inner, outer] = [(await tab.boundingBox())!, (await strip.boundingBox())!]
  expect(inner.x + inner.width).toBeLessThanOrEqual(outer.x + outer.width + 1)

  await page.evaluate(() => regions.get('main').active.value!.close())
  expect(await focused()).toBe('The list of everything')
})

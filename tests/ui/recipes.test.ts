import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { axeViolations, useGallery } from './gallery.js'

const recipe = useGallery()
const click = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click()
const stageText = (page: Page) => expect.poll(() => page.locator('#stage').innerText())

test('regions: a view that throws can be retried, and the region says when it is empty', async () => {
  const page = await recipe('regions')
  expect(await page.getByRole('alert').innerText()).toContain('module "stock" failed: The warehouse did not answer.')
  await stageText(page).toContain('128 orders')
  expect(await axeViolations(page)).toEqual([])
  await click(page, 'Retry')
  await stageText(page).toMatch(/128 orders.*7 items/s)
  await page.getByLabel('Sales module').uncheck()
  await page.getByLabel('Stock module').uncheck()
  await stageText(page).toMatch(/Stock module\s+No module has anything to show.$/)
})

test.each(['light', 'dark'] as const)('tabs: work by keyboard alone, and pass axe in %s', async (colorScheme) => {
  const page = await recipe('tabs', { colorScheme })
  const selected = () => expect.poll(() => page.getByRole('tab', { selected: true }).innerText())
  const keys = async (...names: string[]) => {
    for (const name of names) await page.keyboard.press(name)
  }
  await page.getByRole('tab').focus()
  await keys('Delete', 'Tab', 'Tab', 'Enter')
  await selected().toContain('Note 1')
  await page.getByRole('tab', { selected: true }).focus()
  await keys('Home', 'Tab', 'Tab', 'Enter')
  await selected().toContain('Note 2')
  await page.getByRole('tabpanel', { name: 'Note 2' }).getByLabel('Text').fill('draft')
  expect(await axeViolations(page)).toEqual([])

  await page.getByRole('tab', { name: 'Note 2 •' }).focus()
  await keys('ArrowRight')
  await selected().toBe('Start')
  await keys('End', 'ArrowLeft')
  await selected().toContain('Note 1')
  await keys('Delete')
  await selected().toContain('Note 2 •')
  page.once('dialog', (dialog) => dialog.dismiss())
  await keys('Delete')
  expect(await page.getByRole('tab').count()).toBe(2)
  page.once('dialog', (dialog) => dialog.accept())
  await page.locator('[part=close]').click()
  await expect.poll(() => page.getByRole('tab').allInnerTexts()).toEqual(['Start'])
})

test('adapter: an accordion shows one view at a time, or none', async () => {
  const page = await recipe('adapter')
  await stageText(page).toBe('Account\nAccount settings\nPrivacy\nBilling')
  await page.locator('summary', { hasText: 'Billing' }).click()
  await stageText(page).toBe('Account\nPrivacy\nBilling\nBilling settings')
  await page.locator('summary', { hasText: 'Billing' }).click()
  await stageText(page).toBe('Account\nPrivacy\nBilling')
  await page.evaluate(() => host.unload('settings'))
  expect(await page.locator('details').count()).toBe(0)
})

test('custom elements: a region in a shadow root gives its context to the view of another module', async () => {
  const page = await recipe('custom-elements')
  await page.getByText('No open invoices for Northwind.').waitFor()
  await page.getByLabel('Customer').selectOption('Contoso')
  expect(await page.locator('customer-card [data-marquetry-module=billing]').innerText()).toContain('for Contoso')
  await page.evaluate(() => host.unload('billing'))
  await page.locator('#stage').getByText('Nothing is known of this customer.').waitFor()
})

test('scoped regions: a service changes the inner region of its own copy only', async () => {
  const page = await recipe('scoped-regions')
  await page.getByRole('button', { name: 'Invoices' }).last().click()
  await expect
    .poll(() => page.locator('[name=page]').allInnerTexts())
    .toEqual(['The profile of Northwind', 'The invoices of Contoso'])
})

test('windows: a shell in the page and one in a pop-up each navigate alone', async () => {
  const page = await recipe('windows')
  await click(page, 'Open in the page')
  const [popup] = await Promise.all([page.waitForEvent('popup'), click(page, 'Open in a pop-up')])
  await click(popup, 'Sent')
  await click(page, 'Inbox')
  await expect.poll(() => popup.locator('[name=main]').innerText()).toBe('Sent has no new mail.')
  await stageText(page).toContain('Inbox has no new mail.')
  expect(await popup.title()).toBe('Mail')
  expect(await popup.locator('.padded').evaluate((element) => getComputedStyle(element).padding)).toBe('16px')
  await click(page, 'Close')
  await expect.poll(() => page.locator('marquetry-region').count()).toBe(0)
})

test('navigation: the journal, the URL, reload and a guard against the Back button', async () => {
  const page = await recipe('navigation')
  await click(page, 'Order 7')
  await expect.poll(() => page.url()).toContain('?recipe=navigation&main=order&main*id=7')
  await click(page, 'Back')
  await click(page, 'Order 8')
  await stageText(page).toMatch(/orders › 8\s+Order 8/)
  await page.reload()
  await page.getByLabel('Unsaved changes').check()
  await page.getByRole('button', { name: 'Back' }).click({ trial: true })
  const asked = page.waitForEvent('dialog').then((dialog) => dialog.dismiss())
  await page.evaluate(() => history.back())
  await asked
  await expect.poll(() => page.evaluate(() => location.search)).toContain('main*id=8')
  await stageText(page).toContain('Order 8\n')
})

test('views on demand: the module is fetched at the first click, behind the loading content', async () => {
  const page = await recipe('on-demand')
  await stageText(page).toContain('Nothing has been fetched yet.')
  const request = new Promise<() => Promise<void>>((resolve) =>
    page.route('**/reports-*.js', (route) => resolve(() => route.continue())),
  )
  await click(page, 'Returns')
  const answer = await request
  await stageText(page).toContain('Fetching the reports…')
  await answer()
  await stageText(page).toMatch(/Returns\s+12 parcels came back.$/)
})

test('view models: the model has loaded its data by the time that the view shows', async () => {
  const page = await recipe('view-model')
  expect(await page.locator('output').innerText()).toBe('Total: €4')
  await page.getByLabel('Boxes of tea').fill('3')
  await stageText(page).toContain('Total: €12')
})

test('live update: the view comes back with its parameters and its text', async () => {
  const page = await recipe('live-update')
  await page.getByLabel('Letter').fill('Dear all')
  await click(page, 'Release the next version')
  await stageText(page).toContain('To Accounts, in editor 2')
  expect(await page.getByLabel('Letter').inputValue()).toBe('Dear all')
})

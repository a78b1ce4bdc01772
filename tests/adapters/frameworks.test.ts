import { describe, expect, it } from 'vitest'
import { useChromium } from '../support/chromium.js'
import { useFixture } from './library-page.js'

const open = useChromium()

describe.each([
  ['React in StrictMode', 'react-views.ts'],
  ['Vue', 'vue-views.ts'],
])('%s', (name, file) => {
  const fixture = useFixture(open, file)

  it('follows parameters, events and commands, guards its view, holds a region in a portal, and cleans up', async () => {
    const { page, logged, errors, complaints } = await fixture()
    const go = (view: string, id = 0) =>
      page.evaluate(([view, id]) => regions.navigate('main', view, { id }), [view, id] as const)
    await go('editor', 1)
    await page.getByText('Inside editor 1').waitFor()
    await go('editor', 2)
    await page.getByText('Inside editor 2').waitFor()
    await page.evaluate(() => log.splice(0))
    await page.getByLabel('Order 2').fill('hello')
    await page.getByRole('button', { name: 'Say' }).click()
    await page.evaluate(() => host.emit(marquetry.event('ping')))
    expect([await go('slow'), await logged()]).toEqual([{ status: 'refused' }, ['say hello', 'ping hello']])
    await page.getByLabel('Order 2').fill('')
    // Read in the turn in which the navigation ends, which must have waited for the lazy component.
    const shown = await page.evaluate(async () => {
      await regions.navigate('main', 'slow')
      return regions.get('main').active.value?.element.textContent
    })
    expect(shown).toBe('Arrived')
    await page.evaluate(() => host.emit(marquetry.event('ping')))
    expect(await logged()).toEqual(['say hello', 'ping hello', 'unmounted'])

    const answer = page.evaluate(() => dialogs.open('ask', { n: 1 }))
    await page.getByRole('button', { name: 'Answer' }).press('Enter')
    expect(await answer).toEqual({ status: 'done', value: 2 })
    await page.evaluate(() => host.unload('m'))
    expect([await page.locator('[data-marquetry-module]').count(), await errors(), complaints]).toEqual([0, [], []])
  })

  it('serves a shell that is written in the framework, whose region closes its views as it unmounts', async () => {
    const { page, logged, errors, complaints } = await fixture()
    await page.evaluate(`import('/fixture.js').then(({ shell }) => {
      window.unmount = shell(document.body.appendChild(document.createElement('div')), host) })`)
    await page.getByText('Nothing open').waitFor()
    await page.getByRole('button', { name: 'Say' }).click()
    await page.evaluate(() => regions.navigate('side', 'editor', { id: 1 }))
    await page.getByRole('tablist', { name: 'Documents' }).waitFor()
    await page.evaluate('unmount()')
    await page.getByText('Inside editor 1').waitFor({ state: 'detached' })
    await expect.poll(async () => (await logged()).at(-1)).toBe('unmounted')
    expect([(await logged())[0], await errors(), complaints]).toEqual(['say shell', [], []])
  })

  it('fails a navigation to a component that throws, and shows Retry for one that throws later', async () => {
    const { page, errors } = await fixture()
    const status = await page.evaluate(async () => {
      await regions.navigate('main', 'editor', { id: 1 })
      return (await regions.navigate('main', 'broken')).status
    })
    await page.getByLabel('Order 1').waitFor()
    await page.evaluate('model.broken.value = true')
    await page.getByRole('button', { name: 'Retry' }).click()
    await page.getByText('Inside editor 1').waitFor()
    expect([status, await errors()]).toEqual([
      'failed',
      [expect.stringMatching(/"broken"/), expect.stringMatching(/bad render/)],
    ])
    if (name !== 'Vue') return
    await page.getByRole('button', { name: 'Throw' }).click()
    expect([(await errors())[2], await page.locator('input').count()]).toEqual([
      expect.stringMatching(/handler-failed/),
      1,
    ])
  })
})

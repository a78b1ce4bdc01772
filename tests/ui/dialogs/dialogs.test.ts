import { expect, it } from 'vitest'
import { useChromium } from '../../support/chromium.js'
import { commandsPage, focusOf, press } from '../commands/commands-page.js'

const open = useChromium()

it('loads the module that declares it, gives a view model the dialog, and is dismissed when the module unloads', async () => {
  const { page, logged, errors } = await commandsPage(open)
  await page.evaluate(async () => {
    const start = (ctx) =>
      ctx.get(marquetry.Dialogs).add({
        name: 'double',
        viewModel(scope) {
          const dialog = scope.get(marquetry.CurrentDialog)
          return { answer: () => dialog.close(dialog.params.n * 2), canLeave: () => false }
        },
        mount(element, _, { model }) {
          element.innerHTML = '<button>Answer</button>'
          element.onclick = model.answer
        },
      })
    const contributes = { dialogs: [{ name: 'double', title: '<b>Double</b>' }] }
    await host.add({ name: 'Sum Up', load: 'on-demand', module: { start }, contributes })
    const ask = () => dialogs.open('double', { n: 21 }).then((result) => log.push(result))
    ask().then(ask)
  })
  await page.getByRole('heading', { name: '<b>Double</b>' }).waitFor()
  await page.locator('dialog:modal [data-marquetry-module="Sum Up"] button').click()
  await page.getByRole('dialog').waitFor()
  await page.evaluate(() => host.unload('Sum Up'))
  expect(await logged()).toEqual([{ status: 'done', value: 42 }, { status: 'dismissed' }])
  expect([await page.locator('dialog').count(), await errors()]).toEqual([0, []])
})

it('asks the guard of a view inside it however it is closed, and once at a time', async () => {
  const { page, logged } = await commandsPage(open)
  await page.evaluate(() => {
    const canLeave = () => {
      log.push('asked')
      return new Promise<boolean>((resolve) =>
        addEventListener('answer', () => resolve(log.length > 2), { once: true }),
      )
    }
    regions.add({ region: 'inner', mount: () => ({ canLeave }) })
    dialogs.add(showing('<marquetry-region name="inner"></marquetry-region>', { name: 'guarded' }) as never)
    dialogs.open('guarded').then(({ status }) => log.push(status))
  })
  await press(page, 'Escape', 'Escape', 'Escape')
  await page.dispatchEvent('body', 'answer')
  await page.$eval('dialog', (dialog) => dialog.close())
  await expect.poll(logged).toEqual(['asked', 'asked'])
  await page.dispatchEvent('body', 'answer')
  await page.locator('dialog:modal').getByRole('button', { name: 'Close' }).click()
  await page.dispatchEvent('body', 'answer')
  await expect.poll(logged).toEqual(['asked', 'asked', 'asked', 'dismissed'])
})

it('fails with a reported error for an unknown name, content that throws and a frame that drops the content', async () => {
  const { page, errors } = await commandsPage(open)
  const codes = await page.evaluate(async () => {
    dialogs.add({ name: 'broken', mount: () => Promise.reject(new Error('no data')) })
    dialogs.add({ name: 'unframed', frame() {}, mount() {} })
    dialogs.add({
      name: 'late',
      mount: (_, scope) => void setTimeout(() => scope.get(marquetry.CurrentView).fail('late')),
    })
    const codes: unknown[] = []
    for (const name of ['brokn', 'broken', 'unframed', 'late']) codes.push((await dialogs.open(name)).error?.code)
    return codes
  })
  expect(codes).toEqual(['unknown-dialog', 'view-failed', 'view-failed', 'view-failed'])
  const expected = [/"brokn".*"broken", "unframed"/, /"broken".*no data/, /frame of dialog "unframed"/, /"late"/]
  expect(await errors()).toEqual(expected.map((pattern) => expect.stringMatching(pattern)))
  expect(await page.locator('dialog').count()).toBe(0)
})

it('ends with the scope that opened it or with its signal, in a frame that a module provides', async () => {
  const { page } = await commandsPage(open)
  const seen = await page.evaluate(async () => {
    const frame = (element, content, { title }) => element.append(`[${title.value}]`, content)
    await host.add({ name: 'theme', module: { start: (ctx) => ctx.provideValue(marquetry.DialogFrame, frame) } })
    dialogs.add(showing('Text', { name: 'note' }) as never)
    const [scope, abort] = [host.scope(), new AbortController()]
    const results = [
      scope.get(marquetry.Dialogs).open('note'),
      dialogs.open('note', {}, { title: 'Two', signal: abort.signal }),
    ]
    const texts = [...document.querySelectorAll('dialog')].map(({ textContent }) => textContent)
    scope.dispose()
    abort.abort()
    return [texts, (await Promise.all(results)).map(({ status }) => status), document.querySelector('dialog')]
  })
  expect(seen).toEqual([['[note]Text', '[Two]Text'], ['dismissed', 'dismissed'], null])
})

it('gives the focus back to a button that was disabled while the dialog was open', async () => {
  const { page } = await commandsPage(open, '<button>Ask</button>')
  await page.evaluate(() => {
    const button = document.querySelector('button')!
    dialogs.add(showing('<input aria-label="First"><input aria-label="Second" autofocus>', { name: 'ask' }) as never)
    button.onclick = async () => {
      const result = dialogs.open('ask')
      button.disabled = true
      await result
      button.disabled = false
    }
  })
  await page.press('button', 'Enter')
  expect(await focusOf(page)).toBe('Second')
  await press(page, 'Escape')
  await expect.poll(() => page.$eval('button', (button) => button.matches(':focus'))).toBe(true)
})

it('that is not modal leaves the page usable, can be dragged, and does not take the focus back from the user', async () => {
  const { page } = await commandsPage(open, '<button>Ask</button><input aria-label="Page">')
  await page.focus('button')
  await page.evaluate(() => {
    const mount = (_, __, dialog) => addEventListener('finish', () => dialog.close())
    dialogs.add({ name: 'tool', modal: false, mount })
    dialogs.open('tool')
  })
  const before = (await page.locator('dialog').boundingBox())!
  await page.getByRole('heading').dragTo(page.locator('input'), { force: true })
  expect((await page.locator('dialog').boundingBox())!.y).toBeLessThan(before.y)
  await page.focus('input')
  await page.dispatchEvent('body', 'finish')
  expect([await page.locator('dialog').count(), await focusOf(page)]).toEqual([0, 'Page'])
})

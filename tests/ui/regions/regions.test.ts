import { expect, test } from 'vitest'
import { useChromium } from '../../support/chromium.js'
import { uiPage } from '../ui-page.js'

const open = useChromium()
const list = '<marquetry-region name="side" mode="list"></marquetry-region>'
const single = '<marquetry-region name="main" mode="single"></marquetry-region>'

test('shows views by order, then catalog order, as soon as the host has started', async () => {
  const { page, lines } = await uiPage(open, list + single)
  const text = await page.evaluate(async () => {
    await boot([
      adding('a', [showing('A', { region: 'side', order: 10 }), showing('second', { region: 'main', order: 2 })]),
      adding('b', [showing('B', { region: 'side' })], { dependsOn: ['__proto__'] }),
      adding('__proto__', [showing('C', { region: 'side' }), showing('first', { region: 'main', order: 1 })]),
    ])
    return [...document.querySelectorAll('marquetry-region')].map((region) => region.textContent)
  })
  expect(text).toEqual(['BCA', 'first'])
  expect(await lines('[name=side] > [data-marquetry-module=b]')).toEqual(['B'])
  await page.evaluate(() => host.unload('__proto__'))
  expect(await lines()).toEqual(['A', 'second'])
})

test('neither remounts nor moves the views that did not change', async () => {
  const { page } = await uiPage(open, list)
  const changes = await page.evaluate(async () => {
    await boot([
      adding('ends', [showing('1', { region: 'side', order: 1 }), showing('3', { region: 'side', order: 3 })]),
      adding('middle', [showing('2', { region: 'side', order: 2 })], { load: 'on-demand' }),
    ])
    const texts = (nodes: NodeList, sign: string) => [...nodes].map((node) => sign + node.textContent)
    new MutationObserver((records) => {
      for (const each of records) log.push(...texts(each.addedNodes, '+'), ...texts(each.removedNodes, '-'))
    }).observe(document.querySelector('marquetry-region')!, { childList: true })
    await host.load('middle')
    await host.unload('middle')
    return log
  })
  expect(changes).toEqual(['+2', '-2'])
})

test('shows nothing of a module until its start has succeeded, and nothing if it fails', async () => {
  const { page, lines } = await uiPage(open, list)
  const during = await page.evaluate(async () => {
    const module = (name: string) => ({
      name,
      module: {
        async start(ctx) {
          ctx.get(marquetry.Regions).add({ region: 'side', mount: (element) => element.append(name) })
          await null
          log.push(document.querySelector('marquetry-region')!.textContent!.includes(name))
          if (name === 'bad') throw new Error('no')
        },
      },
    })
    await boot([module('good'), module('bad')])
    return log
  })
  expect(during).toEqual([false, false])
  expect(await lines()).toEqual(['good'])
})

test('fills a region that is added later, keeps its views when it moves, and disposes them when it goes', async () => {
  const { page } = await uiPage(open, '<aside></aside>')
  const steps = await page.evaluate(async (html) => {
    const mount = () => {
      log.push('mount')
      return () => log.push('clean up')
    }
    await boot([adding('a', [{ region: 'side', mount }])])
    document.body.insertAdjacentHTML('beforeend', html)
    const region = document.querySelector('marquetry-region')!
    document.querySelector('aside')!.append(region)
    await null
    log.push('moved')
    region.remove()
    await null
    return [...log, regions.find('side')]
  }, list)
  expect(steps).toEqual(['mount', 'moved', 'clean up', undefined])
})

import { expect, test } from 'vitest'
import { useChromium } from '../../support/chromium.js'
import { gate } from '../../support/host.js'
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

test('works in shadow roots that were there first, and gives them the styles of modules only', async () => {
  const routes = { '/module.css': 'b { color: rgb(255, 0, 0) }', '/shell.css': 'b { font-size: 99px }' }
  const { page } = await uiPage(open, '<div></div>', routes)
  const shadow = await page.evaluateHandle(async (html) => {
    const shadow = document.querySelector('div')!.attachShadow({ mode: 'closed' })
    shadow.innerHTML = html
    await boot([adding('a', [showing('<b>A</b>', { region: 'side' })])])
    document.head.insertAdjacentHTML(
      'beforeend',
      '<link rel="stylesheet" href="/shell.css"><link rel="stylesheet" href="/module.css" data-marquetry-style="a">',
    )
    return shadow
  }, list)
  const look = () =>
    shadow.evaluate((root) => {
      const { color, fontSize } = getComputedStyle(root.querySelector('b')!)
      return `${color} ${fontSize}`
    })
  await expect.poll(look).toBe('rgb(255, 0, 0) 16px')
  await page.evaluate(() => document.querySelector('[data-marquetry-style]')!.remove())
  await expect.poll(look).toBe('rgb(0, 0, 0) 16px')
})

test('passes its context to its views, also one that was set before the element was defined', async () => {
  const { page, lines } = await uiPage(open, list)
  await page.evaluate(() => {
    document.querySelector('marquetry-region')!.context = 'early'
    const mount = (element, _scope, view) => marquetry.effect(() => element.replaceChildren(view.context.value))
    return boot([adding('a', [{ region: 'side', mount }])])
  })
  expect(await lines()).toEqual(['early'])
  await page.evaluate(() => Object.assign(document.querySelector('marquetry-region')!, { context: 'late' }))
  expect(await lines()).toEqual(['late'])
})

test('shows its loading, empty and error content, and retries a navigation that failed', async () => {
  const { page, lines, errors } = await uiPage(
    open,
    `<marquetry-region name="main"><i slot="loading">wait</i><i slot="empty">nothing</i>
      <template slot="error"><p data-message></p><button data-retry>Again</button></template></marquetry-region>`,
  )
  await page.evaluate(() => {
    const mount = (element) => new Promise((resolve, reject) => log.push({ reject, resolve, element }))
    return boot([adding('a', [{ name: 'slow', mount }])])
  })
  expect(await lines()).toEqual(['nothing'])
  await page.evaluate(() => void regions.navigate('main', 'slow'))
  expect(await lines()).toEqual(['wait'])
  await page.evaluate('log[0].reject(new Error("<b>down</b>"))')
  expect(await lines()).toEqual(['View "slow" of module "a" failed: <b>down</b>', 'Again'])
  await page.getByRole('button').click()
  await page.evaluate('log[1].element.append("up"); log[1].resolve()')
  expect(await lines()).toEqual(['up'])
  expect(await errors()).toHaveLength(1)
})

test('keeps the old view in sight, with the progress of the download, until the new one is ready', async () => {
  const code = `export default { start: (ctx) => ctx.get(marquetry.Regions).add(showing('new', { name: 'far' })) }`
  const rest = gate()
  const { page, lines } = await uiPage(open, single, {
    async '/far.js'(_, response) {
      response.writeHead(200, { 'content-type': 'text/javascript', 'content-length': 8000 }).write(code.padEnd(2000))
      await rest.promise
      response.end(' '.repeat(6000))
    },
  })
  await page.evaluate(async () => {
    const far = { name: 'far', entry: '/far.js', load: 'on-demand', contributes: { views: [{ name: 'far' }] } }
    await boot([adding('a', [showing('old', { region: 'main' })]), far])
    regions.navigate('main', 'far')
  })
  await expect.poll(() => page.getByRole('progressbar').getAttribute('value')).toBe('0.25')
  expect(await lines()).toEqual(['old'])
  rest.open()
  await expect.poll(lines).toEqual(['new'])
  expect(await page.getByRole('progressbar').count()).toBe(0)
})

test('replaces a view that fails after mounting, and undoes what it had registered', async () => {
  const { page, lines, errors } = await uiPage(open, list)
  await page.evaluate(async () => {
    const mount = (element, scope) => {
      element.append('fragile')
      scope.own(() => log.push('undone'))
    }
    await boot([adding('a', [{ region: 'side', mount }, showing('sound', { region: 'side' })])])
    regions.get('side').views.value[0].fail(new Error('boom'))
  })
  expect(await lines()).toEqual(['A view of module "a" failed: boom', 'Retry', 'sound'])
  await page.getByRole('button').click()
  expect([await lines(), await page.evaluate(() => log)]).toEqual([['fragile', 'sound'], ['undone']])
  expect(await errors()).toHaveLength(1)
})

test('reports a wrong mode, follows a change of name, and keeps a title as text', async () => {
  const { page, errors } = await uiPage(open, '<marquetry-region name="a" mode="tab"></marquetry-region>')
  await page.evaluate(async () => {
    await boot([adding('a', [showing('', { region: 'b', title: '<img src=x>' })])])
    document.querySelector('marquetry-region')!.setAttribute('mode', 'tabs')
    document.querySelector('marquetry-region')!.setAttribute('name', 'b')
  })
  expect(await errors()).toEqual([expect.stringContaining('Region "a" with mode "tab"')])
  expect(await page.getByRole('tab').allInnerTexts()).toEqual(['<img src=x>'])
})

test('reports an adapter that throws, and goes on with the other views', async () => {
  const { page, lines, errors } = await uiPage(open, '')
  await page.evaluate(async () => {
    await boot([
      adding(
        'a',
        ['bad', 'good'].map((name) => showing(name, { name, region: 'custom' })),
      ),
    ])
    const insert = ({ name, element }) => {
      if (name === 'bad') throw new Error('full')
      document.body.append(element)
    }
    regions.create('custom', { mode: 'list', insert })
  })
  expect([await lines(), await errors()]).toEqual([
    ['good'],
    ['The adapter of region "custom" failed: full [view-failed]'],
  ])
})

test('knows the view that the user works in, and leaves it so when a toolbar is clicked', async () => {
  const { page } = await uiPage(open, list)
  await page.evaluate(() =>
    boot([
      adding('a', [
        showing('<button>tool</button>', { region: 'side' }),
        showing('<button>plain</button>', { region: 'side', name: 'plain' }),
        showing('<marquetry-region name="inner"></marquetry-region>', { region: 'side', name: 'outer' }),
        showing('<button>inner</button>', { region: 'inner', name: 'inner' }),
      ]),
    ]),
  )
  const focused = async (button: string) => {
    await page.getByRole('button', { name: button }).click()
    return page.evaluate(() => [
      regions.focused.value?.name,
      ...regions.get('side').views.value.map((view) => view.focused.value),
    ])
  }
  expect(await focused('inner')).toEqual(['inner', false, false, true])
  expect(await focused('tool')).toEqual(['inner', false, false, true])
  expect(await focused('plain')).toEqual(['plain', false, true, false])
})

test('gives each copy of a view its own inner regions, and an outsider those of the copy in sight', async () => {
  const { page } = await uiPage(open, '<marquetry-region name="main" mode="tabs"></marquetry-region>')
  const seen = await page.evaluate(async () => {
    const mount = async (element, scope, view) => {
      const own = scope.get(marquetry.Regions)
      log.push(own.find('inner'))
      own.add(showing(`own ${view.params.value.id}`, { region: 'inner' }))
      element.innerHTML = '<marquetry-region name="inner" mode="list"></marquetry-region>'
    }
    await boot([adding('a', [{ name: 'doc', mount }, showing(', sent', { name: 'part' })])])
    await regions.navigate('main', 'doc', { id: 1 })
    await regions.navigate('main', 'doc', { id: 2 })
    await regions.navigate('inner', 'part')
    regions.get('main').active.value!.deactivate()
    const { error } = await regions.navigate('inner', 'part')
    return [...log, ...[...document.querySelectorAll('[name=inner]')].map((each) => each.textContent), error?.code]
  })
  expect(seen).toEqual([undefined, undefined, 'own 1', 'own 2, sent', 'ambiguous-region'])
})

test('leaves as many nodes and listeners after 200 navigations and reloads of a module as before', async () => {
  const { page } = await uiPage(open, single)
  const devtools = await page.context().newCDPSession(page)
  const cycle = async (times: number) => {
    await page.evaluate(async (times) => {
      for (let id = 0; id < times; id++) {
        await host.load('a')
        await regions.navigate('main', 'outer', { id })
        if (id % 2) await host.unload('a')
      }
    }, times)
    await page.evaluate(() => new Promise(requestAnimationFrame))
    await devtools.send('HeapProfiler.collectGarbage')
    return devtools.send('Memory.getDOMCounters')
  }
  await page.evaluate(() => {
    const outer = showing('<marquetry-region name="inner" mode="tabs"></marquetry-region>', { name: 'outer' })
    return boot([adding('a', [outer, showing('tab', { region: 'inner' })])])
  })
  const before = await cycle(2)
  await cycle(200)
  await expect.poll(() => cycle(0)).toEqual(before)
})

test("gives a tab with no title or name its module's name", async () => {
  const { page } = await uiPage(open, '<marquetry-region name="main" mode="tabs"></marquetry-region>')
  await page.evaluate(() => boot([adding('hello', [showing('Hi', { region: 'main' })])]))
  await expect.poll(() => page.getByRole('tab').allInnerTexts()).toEqual(['hello'])
})

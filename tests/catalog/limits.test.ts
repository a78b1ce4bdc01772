import fc from 'fast-check'
import { MarquetryError } from 'marquetry'
import { expect, test } from 'vitest'
import { entry, testHost } from '../support/host.js'
import { propertyOptions, propertyTimeout } from '../support/property.js'

const sourceOf = (modules: unknown[]) => ({ name: 'big.json', read: () => ({ modules }) })

test.each([
  ['more than 100000 entries', () => Array(100_001).fill({ name: 'a', entry: 'a.js' })],
  [
    'nests more than 16 groups',
    () =>
      Array(5000)
        .fill(0)
        .reduce((modules) => [{ modules }], []),
  ],
])('refuses a catalog that %s, and runs the rest', async (message, modules) => {
  const { host } = testHost({ catalog: [sourceOf(modules()), entry('good')] })
  expect(await host.start()).toMatchObject({
    running: ['good'],
    errors: [{ code: 'limit-exceeded', message: expect.stringContaining(message) }],
  })
})

test('any JSON as a catalog gives modules or MarquetryErrors, and nothing else', {
  timeout: propertyTimeout,
}, async () => {
  const word = fc.constantFrom('a', 'b', '__proto__', '1.0.0', '2.0.0', '^1', 'on-demand', 'http://[', '')
  const key = fc.constantFrom(
    ...'name version entry export load dependsOn provides requires shared files contributes config modules when module size meta order a __proto__'.split(
      ' ',
    ),
  )
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.constantFrom(null, 1, true),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    ),
  }))
  const item = fc
    .tuple(word, fc.dictionary(key, value, { maxKeys: 2 }))
    .map(([name, fields]) => ({ name, entry: 'a.js', ...fields }))
  const loaders = [{ accepts: () => true, load: async () => ({ default: { start() {} } }) }]
  const property = fc.asyncProperty(fc.array(fc.oneof(item, item, value), { maxLength: 5 }), async (items) => {
    const { host } = testHost({ catalog: [sourceOf(JSON.parse(JSON.stringify(items)))], loaders })
    const { errors } = await host.start()
    expect(errors.filter((error) => !(error instanceof MarquetryError) || error.code === 'source-failed')).toEqual([])
    expect(host.modules.value.filter(({ state }) => !['idle', 'running', 'failed'].includes(state))).toEqual([])
    await host.dispose()
  })
  await fc.assert(property, propertyOptions(1000))
})

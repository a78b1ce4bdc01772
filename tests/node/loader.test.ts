import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as marquetry from 'marquetry'
import { fromUrl } from 'marquetry'
import { fromDirectory } from 'marquetry/node'
import { describe, expect, test } from 'vitest'
import { tempFolder, writeFiles } from '../support/folders.js'
import { testHost } from '../support/host.js'
import { cjs, esm, hashes, plugIn, Value } from './plug-ins.js'

async function running(files: Record<string, unknown>) {
  const folder = tempFolder(files)
  const made = testHost({ catalog: [fromDirectory(folder)] })
  await made.host.start()
  const update = (changed: Record<string, unknown>) => {
    writeFiles(folder, changed)
    return made.host.refresh()
  }
  return { ...made, folder, update, value: (name = 'a') => made.host.get(Value, name) }
}

describe('a catalog of files', () => {
  const files = {
    'a#b é/catalog.json': `\ufeff{ // by hand
      "format": 1, "modules": [
        { "name": "b", "entry": "both.js", "export": "b", "dependsOn": ["a"] },
        { "name": "a", "entry": "both.js", "export": "a" },
        { "name": "c", "entry": "c.cjs", "export": "c", "load": "OnDemand" },
      ] }`,
    'a#b é/both.js': `const order = []
      export const a = { start: () => order.push('a') }
      export const b = { start(ctx) { ctx.provideValue({ id: 'test.value' }, [...order, 'b', typeof document]) } }`,
    'a#b é/c.cjs': `Object.assign(exports, { ['c']: { start() {} } })`,
  }
  test.each([
    ['a path', (path: string) => path],
    ['a file: URL', (path: string) => pathToFileURL(path)],
    ['the text of a file: URL', (path: string) => pathToFileURL(path).href],
  ])('runs in order, with no DOM, from %s', async (_, name) => {
    const { host, states, errors } = testHost({
      catalog: [fromUrl(name(join(tempFolder(files), 'a#b é/catalog.json')))],
    })
    await host.start()
    expect(host.get(Value)).toEqual(['a', 'b', 'undefined'])
    expect(states().c).toBe('idle')
    await host.load('c')
    expect(errors).toEqual([])
  })

  test('names a catalog that is missing, is a folder or is not JSON', async () => {
    const folder = tempFolder({ 'bad.json': '{\n"modules": [ oops ] }' })
    const { host } = testHost({ catalog: ['none.json', '', 'bad.json'].map((name) => fromUrl(join(folder, name))) })
    expect((await host.start()).errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('none.json does not exist'),
      expect.stringContaining('is not a file'),
      expect.stringMatching(/bad\.json.*2/),
    ])
  })

  test('follows a polled file', async () => {
    const catalog = (entry: string) => ({ 'catalog.json': { modules: [{ name: 'a', entry }] } })
    const folder = tempFolder({ ...catalog('1.js'), '1.js': esm('1'), '2.js': esm('2') })
    const { host } = testHost({ catalog: [fromUrl(join(folder, 'catalog.json'), { poll: 20 })] })
    await host.start()
    writeFiles(folder, catalog('2.js'))
    await expect.poll(() => host.get(Value)).toBe(2)
  })
})

const kinds = {
  'ES modules with no package.json': {
    entry: esm('{ word, kept }', "import { word } from './lib/outer.js'; import kept from './kept.js'"),
    outer: "export * from './inner.js'",
    inner: (word: string) => `export const word = ${word}`,
    kept: 'export default {}',
  },
  'CommonJS with no package.json': {
    entry: cjs('{ word, kept }', "const { word } = require('./lib/outer'), kept = require('./kept')"),
    outer: "module.exports = require('./inn' + 'er')",
    inner: (word: string) => `exports.word = ${word}`,
    kept: 'module.exports = {}',
  },
  'an ES module that imports CommonJS': {
    entry: esm('{ word, kept }', "import { word } from './lib/outer.js'; import kept from './kept.js'"),
    outer: "module.exports = require('./inner.js')",
    inner: (word: string) => `exports.word = ${word}`,
    kept: 'module.exports = {}',
  },
}

describe.each(Object.entries(kinds))('%s', (_, { entry, outer, inner, kept }) => {
  const files = { 'index.js': entry, 'lib/outer.js': outer, 'kept.js': kept }

  test('a replacement sees a changed inner file, and evaluates no unchanged file again', async () => {
    const { value, update, errors } = await running(plugIn('a', { ...files, 'lib/inner.js': inner('1') }))
    const before = value()
    await update({ 'a/lib/inner.js': inner('2') })
    expect([before.word, value().word]).toEqual([1, 2])
    expect(value().kept).toBe(before.kept)
    expect(errors).toEqual([])
  })

  test('a retry sees an inner file that was missing, then unparsable, then threw', async () => {
    const { host, folder, value } = await running(plugIn('a', files))
    expect(host.status('a')?.state).toBe('failed')
    writeFiles(folder, { 'a/lib/inner.js': inner('= =') })
    await expect(host.load('a')).rejects.toMatchObject({ code: 'import-failed', module: 'a' })
    writeFiles(folder, { 'a/lib/inner.js': inner('nowhere') })
    await expect(host.load('a')).rejects.toThrow('nowhere is not defined')
    writeFiles(folder, { 'a/lib/inner.js': inner('3') })
    await host.load('a')
    expect(value().word).toBe(3)
  })
})

test('a retry evaluates an unchanged file again if it had thrown', async () => {
  const inner =
    "import { readFileSync } from 'node:fs'; export default readFileSync(new URL('data.txt', import.meta.url), 'utf8')"
  const { host, folder, value } = await running(
    plugIn('a', { 'index.js': esm('text', "import text from './inner.js'"), 'inner.js': inner }),
  )
  expect(host.status('a')?.error?.message).toContain('ENOENT')
  writeFiles(folder, { 'a/data.txt': 'there' })
  await host.load('a')
  expect(value()).toBe('there')
})

test('two modules, and two hosts, get one instance of an unchanged file', async () => {
  const code = esm('common', "import common from '../common.js'")
  const { value, folder } = await running({
    'common.js': 'export default {}',
    ...plugIn('a', { 'index.js': code }),
    ...plugIn('b', { 'index.js': code }),
  })
  const other = testHost({ catalog: [fromDirectory(folder)] }).host
  await other.start()
  expect(value('b')).toBe(value('a'))
  expect(other.get(Value, 'a')).toBe(value('a'))
})

test('an ES module runs in a program whose own package says "commonjs"', async () => {
  const files = { 'index.js': esm('part', "import { part } from './part.js'"), 'part.js': 'export const part = 7' }
  const { value, errors } = await running({ 'package.json': { type: 'commonjs' }, ...plugIn('a', files) })
  expect(errors).toEqual([])
  expect(value()).toBe(7)
})

test('a new version may change its format, its JSON and its own packages', async () => {
  const { value, update, errors } = await running(
    plugIn('a', {
      'package.json': { type: 'commonjs' },
      'index.js': cjs("[require('./data.json'), require('dep')]"),
      'data.json': '1',
      'node_modules/dep/index.js': 'module.exports = 1',
    }),
  )
  expect(value()).toEqual([1, 1])
  await update({
    'a/package.json': { type: 'module' },
    'a/index.js': esm('[data, dep]', "import data from './data.json' with { type: 'json' }; import dep from 'dep'"),
    'a/data.json': '2',
    'a/node_modules/dep/index.js': 'module.exports = 22',
  })
  expect(errors).toEqual([])
  expect(value()).toEqual([2, 22])
})

test('files that import each other are replaced together', async () => {
  const files = (word: number) => ({
    'index.js': esm('one()', "import { one } from './one.js'"),
    'one.js': "import { two } from './two.js'; export const one = () => two",
    'two.js': `import './one.js'; export const two = ${word}`,
  })
  const { value, update } = await running(plugIn('a', files(1)))
  await update(plugIn('a', files(2)))
  expect(value()).toBe(2)
})

test.each([
  ['import()', esm("async () => (await import('./lazy.js')).default"), 'export default'],
  ['require()', cjs("async () => require('./lazy.js')"), 'module.exports ='],
  ['import() in CommonJS', cjs("async () => (await import('./lazy.js')).default"), 'export default'],
])('a version that is kept after a failed replacement gets its own files from a late %s', async (_, code, gives) => {
  const { value, update, folder } = await running(plugIn('a', { 'index.js': code, 'lazy.js': `${gives} 'first'` }))
  await update({ 'a/lazy.js': `${gives} 'second'` })
  const { errors } = await update({ 'a/index.js': `${code}\nthrow new Error('bad')`, 'a/lazy.js': `${gives} 'third'` })
  expect(errors.map(({ code }) => code)).toEqual(['import-failed'])
  rmSync(join(folder, 'a/lazy.js'))
  expect(await value()()).toBe('second')
})

test("a plug-in gets the host's marquetry and its subpaths, though it carries its own", async () => {
  const own = { 'node_modules/marquetry/index.js': "throw new Error('the wrong copy')" }
  const { value } = await running({
    ...plugIn('a', {
      ...own,
      'index.js': esm(
        '[m.signal, n.fromDirectory]',
        "import * as m from 'marquetry'; import * as n from 'marquetry/node'",
      ),
    }),
    ...plugIn('b', {
      ...own,
      'index.js': cjs("[require('marquetry').signal, require('marquetry/node').fromDirectory]"),
    }),
  })
  for (const name of ['a', 'b']) expect(value(name)).toEqual([marquetry.signal, fromDirectory])
})

describe('integrity', () => {
  const files = {
    'index.js': esm("async () => inner + (await import('./lazy.js')).default", "import inner from './inner.js'"),
    'inner.js': 'export default 1',
    'lazy.js': 'export default 2',
  }
  const evil = "process.env.MARQUETRY_RAN = 'yes'; export default 0"

  test.each(['index.js', 'inner.js'])('a changed %s does not run, and the right one then does', async (name) => {
    const { host, folder, value } = await running(plugIn('a', { ...files, [name]: evil }, { files: hashes(files) }))
    expect(host.status('a')?.error).toMatchObject({
      code: 'integrity-mismatch',
      message: expect.stringContaining(name),
    })
    expect(process.env.MARQUETRY_RAN).toBeUndefined()
    writeFiles(folder, plugIn('a', files, { files: hashes(files) }))
    await host.load('a')
    expect(await value()()).toBe(3)
  })

  test('a changed lazy file does not run, and the right one then does', async () => {
    const { folder, value } = await running(plugIn('a', { ...files, 'lazy.js': evil }, { files: hashes(files) }))
    await expect(value()()).rejects.toThrow(/lazy\.js.*integrity-mismatch/)
    expect(process.env.MARQUETRY_RAN).toBeUndefined()
    writeFiles(folder, { 'a/lazy.js': files['lazy.js'] })
    expect(await value()()).toBe(3)
  })

  test('a changed file does not run by a late require()', async () => {
    const good = { 'index.js': cjs("() => require('./lazy')"), 'lazy.js': 'module.exports = 1' }
    const { value } = await running(plugIn('a', { ...good, 'lazy.js': 'module.exports = 2' }, { files: hashes(good) }))
    expect(value()).toThrow(/lazy\.js.*integrity-mismatch/)
  })
})

test('a replacement gets the new files that a module reads by createRequire or fs', async () => {
  const before = `import { readFileSync } from 'node:fs'
    import { createRequire } from 'node:module'
    const part = createRequire(import.meta.url)('../part.cjs')
    const text = readFileSync(new URL('text.txt', import.meta.url), 'utf8')`
  const files = { 'lib/index.js': esm('[part, text]', before), 'lib/text.txt': 'one', 'part.cjs': 'module.exports = 1' }
  const { value, update, errors } = await running(plugIn('a', files, { entry: 'lib/index.js' }))
  expect(value()).toEqual([1, 'one'])
  await update({ 'a/part.cjs': 'module.exports = 2' })
  expect(value()).toEqual([2, 'one'])
  await update({ 'a/lib/text.txt': 'two' })
  expect([value(), errors]).toEqual([[2, 'two'], []])
})

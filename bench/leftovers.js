// Prints what each replaced version of a module leaves on the heap, in Chromium and in Node. No engine frees the code
// of an ES module, so this is what a page or a process pays for every live update.
//   node --expose-gc bench/leftovers.js
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setImmediate as turn } from 'node:timers/promises'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import sirv from 'sirv'
import { createHost } from '../dist/index.node.js'
import { chromiumArgs, need } from '../scripts/programs.js'

const root = fileURLToPath(new URL('..', import.meta.url))
const warmUp = 20
const measured = 200

const rule = (n) =>
  `(order) => order.lines.filter((line) => line.price > ${n}).map((line) => 'Rule ${n} of MARK: ' + line.name)`

/** A module whose start runs all of its functions, and provides 800 kB of state that must not stay. */
const sourceOf = (rules) => `const rules = [${Array.from({ length: rules }, (_, n) => rule(n))}]
  export default { start(ctx) {
    const found = rules.flatMap((rule) => rule({ lines: [{ name: 'tea', price: 999 }] }))
    ctx.provideValue({ id: 'state' }, { found, rows: new Array(100_000).fill(0.5) })
  } }`

/** Builds the module once, and writes versions of it whose code differs in every function. */
function writeVersions(folder, source) {
  writeFileSync(join(folder, 'package.json'), '{ "name": "rules", "marquetry": { "entry": "index.js" } }')
  writeFileSync(join(folder, 'index.js'), source)
  execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), 'build', folder], { cwd: root })
  const built = JSON.parse(readFileSync(join(folder, 'dist/module.json'), 'utf8'))
  const code = readFileSync(join(folder, 'dist', built.entry), 'utf8')
  mkdirSync(join(folder, 'versions'))
  return Array.from({ length: warmUp + measured }, (_, n) => {
    const [path, text] = [`versions/${n}.mjs`, code.replaceAll('MARK', String(n).padStart(4, '0'))]
    const integrity = `sha384-${createHash('sha384').update(text).digest('base64')}`
    writeFileSync(join(folder, path), text)
    return { path, version: `1.0.${n}`, size: text.length, integrity }
  })
}

function entriesAt(base, versions) {
  return versions.map(({ path, version, size, integrity }) => {
    const entry = new URL(path, base).href
    return { name: 'rules', version, entry, files: { [entry]: { size, integrity } } }
  })
}

/** Runs in either place, and gives a text from the version that then runs. */
async function replaceAll(entries) {
  const { host } = globalThis
  for (const entry of entries) await (host.status(entry.name) ? host.replace(entry) : host.add(entry))
  return host.get({ id: 'state' }).found[0]
}

async function kilobytesEach(entries, replace, heap) {
  await replace(entries.slice(0, warmUp))
  const before = await heap()
  const last = await replace(entries.slice(warmUp))
  if (!last.includes(String(entries.length - 1))) throw new Error('The last version does not run.')
  return ((await heap()) - before) / measured / 1000
}

async function inChromium(folder, versions) {
  const imports = {
    '@preact/signals-core': '/node_modules/@preact/signals-core/dist/signals-core.mjs',
    verkit: '/node_modules/verkit/dist/index.js',
  }
  const html = `<script type="importmap">${JSON.stringify({ imports })}</script><script type="module">
    import { createHost } from '/dist/index.js'; window.host = createHost(); host.start()</script>`
  writeFileSync(join(folder, 'index.html'), html)
  const [own, checkout] = [folder, root].map((path) => sirv(path, { dev: true }))
  const server = createServer((request, response) => own(request, response, () => checkout(request, response)))
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const browser = await chromium.launch({ executablePath: need('chromium'), args: chromiumArgs })
  try {
    const page = await browser.newPage()
    await page.goto(`http://127.0.0.1:${server.address().port}/`)
    const devtools = await page.context().newCDPSession(page)
    const heap = async () => {
      await devtools.send('HeapProfiler.collectGarbage')
      return (await devtools.send('Runtime.getHeapUsage')).usedSize
    }
    const each = await kilobytesEach(entriesAt(page.url(), versions), (some) => page.evaluate(replaceAll, some), heap)
    return [`Chromium ${browser.version()}`, each]
  } finally {
    await browser.close()
    server.close()
  }
}

async function inNode(folder, versions) {
  globalThis.host = createHost()
  await globalThis.host.start()
  const heap = async () => {
    await turn()
    globalThis.gc()
    return process.memoryUsage().heapUsed
  }
  const each = await kilobytesEach(entriesAt(pathToFileURL(`${folder}/`), versions), replaceAll, heap)
  await globalThis.host.dispose()
  return [`Node ${process.versions.node}`, each]
}

if (!globalThis.gc) throw new Error('Run this with node --expose-gc.')
console.log(`JS heap that each replaced version leaves, over ${measured} replacements`)
// With one rule, what stays is the cost of any module at all. 144 rules are 10 kB, in 432 functions.
for (const rules of [1, 144]) {
  const folder = mkdtempSync(join(tmpdir(), 'marquetry-leftovers-'))
  try {
    const versions = writeVersions(folder, sourceOf(rules))
    for (const measure of [inChromium, inNode]) {
      const [where, each] = await measure(folder, versions)
      console.log(`${where}, a module of ${(versions[0].size / 1000).toFixed(1)} kB: ${each.toFixed(1)} kB`)
    }
  } finally {
    rmSync(folder, { recursive: true })
  }
}

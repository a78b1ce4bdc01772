// Prints what the package adds to a page, minified and gzipped, and fails if that has grown past its ceiling.
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const root = fileURLToPath(new URL('..', import.meta.url))

/** The bytes of a bundle of `code`, with every chunk that it can load. */
async function sizeOf(code) {
  const input = `${root}size-entry.js`
  const plugin = {
    name: 'entry',
    resolveId: (id) => (id === input ? id : null),
    load: (id) => (id === input ? code : null),
  }
  const rolldownOptions = { input, preserveEntrySignatures: 'strict' }
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'error',
    plugins: [plugin],
    build: { write: false, modulePreload: false, rolldownOptions },
  })
  return output.reduce((sum, file) => sum + gzipSync(file.code ?? file.source, { level: 9 }).length, 0)
}

const all = "export * from 'marquetry'"
// The targets are not met, so the ceilings stand just above today's sizes. Lower them as the sizes fall.
const bundles = [
  { what: 'All of marquetry', code: all, target: 13, ceiling: 26 },
  {
    what: 'With regions and navigation',
    code: `${all}; export { Regions, ui } from 'marquetry/ui'`,
    target: 22,
    ceiling: 35.2,
  },
]

for (const { what, code, target, ceiling } of bundles) {
  const size = (await sizeOf(code)) / 1000
  console.log(`${what}: ${size.toFixed(1)} kB. The target of ${target} kB is ${size <= target ? 'met' : 'missed'}.`)
  if (size <= ceiling) continue
  console.error(`That is past its ceiling of ${ceiling} kB.`)
  process.exitCode = 1
}

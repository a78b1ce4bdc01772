// Prints what the package adds to a page, minified and gzipped.
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const root = fileURLToPath(new URL('..', import.meta.url))

/** The bytes of a bundle of `code`, with every chunk that it can load. */
export async function sizeOf(code) {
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

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(await sizeOf(process.argv[2] ?? "export * from 'marquetry'"))
}

// What the contenders' builds have in common.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { build } from 'vite'

/** Writes files, making their folders. What is not text is written as JSON. */
export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content))
  }
  return folder
}

export const page = (body, head = '') =>
  `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Bench</title><link rel="icon" href="data:,">
${head}<script type="module" src="/main.js"></script></head><body>${body}</body></html>`

/** A production build with Vite. Gives its files. */
export async function viteBuild(root, config = {}) {
  return (await build({ root, configFile: false, logLevel: 'error', ...config })).output
}

/** Builds one module on its own into a site, under a hashed name. Gives its URL. */
export async function buildApart(root, site) {
  const rolldownOptions = {
    input: join(root, 'index.js'),
    preserveEntrySignatures: 'strict',
    output: { entryFileNames: 'assets/module-[hash].js' },
  }
  const [chunk] = await viteBuild(root, { build: { outDir: site, emptyOutDir: false, rolldownOptions } })
  return `/${chunk.fileName}`
}

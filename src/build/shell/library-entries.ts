import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { init, parse } from 'es-module-lexer'
import type { Rolldown } from 'vite'
import { failure, MarquetryError } from '../../scope/error.js'

/** Starts the id of the ES module that stands for a CommonJS file. */
export const facadePrefix = '\0marquetry:facade:'

/** An ES module with the exports of a CommonJS file. Only running the file shows them all. */
export function facadeOf(id: string): string {
  const file = id.slice(facadePrefix.length, -'.mjs'.length)
  let exports: Record<string, unknown>
  try {
    exports = Object(createRequire(file)(file))
  } catch (cause) {
    const what = `${file} cannot be shared: it is CommonJS, and must load in Node to show its exports. Let modules bundle it, or use a version that is an ES module. It said`
    throw failure('build-failed', what, cause)
  }
  const names = Object.keys(exports).filter((name) => name !== 'default' && name !== '__esModule')
  return [
    `const all = require(${JSON.stringify(file)})`,
    ...names.map((name, index) => `const e${index} = all[${JSON.stringify(name)}]`),
    `export { ${names.map((name, index) => `e${index} as ${JSON.stringify(name)}`).join(', ')} }`,
    `export default ${exports.__esModule && 'default' in exports ? 'all.default' : 'all'}`,
  ].join('\n')
}

/** Adds a shared library to the build as an entry of its own, and gives the reference to its chunk. */
export async function emitLibrary(context: Rolldown.PluginContext, specifier: string, from: string): Promise<string> {
  const resolved = await context.resolve(specifier, from)
  if (!resolved || resolved.external) {
    const reason = `${from} shares ${specifier}, which has no file for browsers. Correct "marquetry.shared".`
    throw new MarquetryError('invalid-project', reason)
  }
  await init()
  const isCommonJs = /\.c?js$/.test(resolved.id) && !parse(readFileSync(resolved.id, 'utf8'))[3]
  return context.emitFile({
    type: 'chunk',
    id: isCommonJs ? `${facadePrefix}${resolved.id}.mjs` : resolved.id,
    name: specifier.replace('@', '').replaceAll('/', '-'),
    preserveSignature: 'allow-extension',
  })
}

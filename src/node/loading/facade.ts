import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { init, parse } from 'cjs-module-lexer'
import { locate } from './locate.js'
import type { Version } from './version.js'
import type { Versions } from './versions.js'

const runnerUrl = new URL('./commonjs.js', import.meta.url).href
const downloaderUrl = new URL('./complete.js', import.meta.url).href

/** What facades import. */
export const helperUrls: readonly string[] = [runnerUrl, downloaderUrl]

/** The names that Node would let an ES module import from a CommonJS file. */
function namesOf(root: Version, versions: Versions): Set<string> {
  const names = new Set<string>()
  const open = new Set([root])
  for (const version of open) {
    try {
      const { exports, reexports } = parse(version.text)
      for (const name of exports) names.add(name)
      for (const specifier of reexports) {
        const request = { specifier, kind: 'require' } as const
        const file = (): string =>
          locate(request, version.file) ?? pathToFileURL(createRequire(version.file).resolve(specifier)).href
        open.add(versions.linked(version, request) ?? versions.current(file(), version.terms))
      }
    } catch {
      // If the file is at fault, running it will say so.
    }
  }
  names.delete('default')
  return names
}

/** An ES module that runs a CommonJS version and exports what it does. Node's own loader would run each file once. */
export async function facadeOf(version: Version, versions: Versions): Promise<string> {
  await init()
  const named = [...namesOf(version, versions)].map((name, index) => {
    const text = JSON.stringify(name)
    return `const e${index} = exports?.[${text}]; export { e${index} as ${text} }`
  })
  return [
    `import { runCommonJs } from ${JSON.stringify(runnerUrl)}`,
    `const exports = runCommonJs(${JSON.stringify(version.url)})`,
    'export default exports',
    ...named,
  ].join('\n')
}

/**
 * An ES module that stands in for a version which is still to be downloaded. It exports `then`, so `import()` takes it
 * for a promise, and each `import()` of it is a new try.
 */
export function lazyFacadeOf({ url }: Version): string {
  return `import { importLazily } from ${JSON.stringify(downloaderUrl)}
export const then = (resolve, reject) => importLazily(${JSON.stringify(url)}).then(resolve, reject)`
}

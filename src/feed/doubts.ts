import { readFile } from 'node:fs/promises'
import { isBuiltin } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { libraryOf } from '../node/host-libraries.js'
import { scanCode } from '../node/loading/scan-code.js'
import { quote } from '../scope/error.js'
import type { BuiltEntry, BuiltModule } from './built-module.js'

async function doubtsOfEntry(source: string, { fields, main }: BuiltEntry): Promise<string[]> {
  const file = join(source, main)
  const text = await readFile(file, 'utf8')
  const { format, requests } = scanCode(pathToFileURL(file).href, text)
  const subject = `Module ${quote(fields.name)} ${fields.version}`
  if (format === 'commonjs' && /\bmodule\.exports\b|\bexports\.\w+ =/.test(text)) {
    return [`${subject} is CommonJS, so it runs from a feed on disk, and not from one on the web.`]
  }
  const given = ['marquetry', ...Object.keys(fields.shared ?? {})]
  const packages = requests
    .filter(({ specifier }) => /^[\w@][^:]*$/.test(specifier) && !isBuiltin(specifier))
    .map(({ specifier }) => libraryOf(specifier))
  return [...new Set(packages)]
    .filter((name) => !given.includes(name))
    .map((name) => `${subject} imports ${quote(name)}, which a feed does not carry. Name it in "shared", or bundle it.`)
}

/** Notes on entries written by hand that work in their folder, and may not from a feed. */
export async function doubtsOf({ source, entries, relocatable }: BuiltModule): Promise<string[]> {
  const own = relocatable ? [] : entries.filter(({ fields }) => !fields.app)
  return (await Promise.all(own.map((entry) => doubtsOfEntry(source, entry)))).flat()
}

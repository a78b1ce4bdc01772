import { readFile } from 'node:fs/promises'
import { isBuiltin } from 'node:module'
import { pathToFileURL } from 'node:url'
import type { Entry } from '../catalog/entry.js'
import { libraryOf } from '../node/host-libraries.js'
import { scanCode } from '../node/loading/scan-code.js'
import { quote } from '../scope/error.js'

/** Notes on an entry written by hand that works in its folder, and may not from a feed. `file` is its code. */
export async function doubtsOf(fields: Entry, file: string): Promise<string[]> {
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

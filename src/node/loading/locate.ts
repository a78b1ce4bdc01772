import { realpathSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { packageIn } from '../paths.js'
import type { Request } from './scan-code.js'
import { isRemote } from './terms.js'

// Node remembers where each path and link led, so paths are followed here, as they are now.

function fileAt(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? pathToFileURL(realpathSync(path)).href : undefined
  } catch {
    return undefined
  }
}

/** A URL with its links followed, or `undefined` if it is on disk and is no file. */
export function realUrl(url: string): string | undefined {
  if (isRemote(url)) return url
  const file = fileAt(fileURLToPath(url))
  return file && file + new URL(url).search
}

/** The file that a path or URL names. `undefined` for a package, and for anything else that Node must look for. */
export function locate({ specifier, kind }: Request, importer: string): string | undefined {
  if (!/^(\.{0,2}\/|\.\.?$|file:|https?:)/.test(specifier)) return undefined
  try {
    if (kind !== 'require') return realUrl(new URL(specifier, importer).href)
    const path = resolve(dirname(fileURLToPath(importer)), specifier)
    const endings = /(^|\/)\.{0,2}$/.test(specifier) ? [] : ['', '.js', '.json', '.node']
    const file = endings.reduce<string | undefined>((found, ending) => found ?? fileAt(path + ending), undefined)
    return file ?? (packageIn(path) ? undefined : fileAt(resolve(path, 'index.js')))
  } catch {
    return undefined
  }
}

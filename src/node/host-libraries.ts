import { realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { foldersAbove, packageAround, packageIn } from './paths.js'

/** A package that the host program has. */
export interface HostLibrary {
  readonly version: string | undefined
  /** A URL from which an import of the package gives the host's copy. */
  readonly from: string
}

/** Looks a package up by its name or by one of its subpaths. */
export type FindLibrary = (name: string) => HostLibrary | undefined

/** The package of a bare specifier: `react-dom` for `react-dom/client`. */
export function libraryOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')
}

function mainScript(): string[] {
  try {
    return [realpathSync(createRequire(import.meta.url).resolve(process.argv[1] ?? ''))]
  } catch {
    // A REPL or `node --eval` has none.
    return []
  }
}

function lookUp(name: string, files: readonly string[]): HostLibrary | undefined {
  for (const file of files) {
    const own = packageAround(file)
    const installed = foldersAbove(file).map((folder) => packageIn(join(folder, 'node_modules', name)))
    // The host program may share its own package, which Node lets it import by name.
    const found = own?.name === name ? own : installed.find(Boolean)
    if (found) return { version: found.version, from: pathToFileURL(file).href }
  }
  return undefined
}

/** Finds packages as the program's main script would, or else from the working folder, or else beside Marquetry. */
export function hostLibraries(): FindLibrary {
  const cwd = process.cwd()
  const found = new Map<string, HostLibrary | undefined>()
  return (specifier) => {
    const name = libraryOf(specifier)
    if (!found.has(name)) {
      const here = fileURLToPath(import.meta.url)
      found.set(name, lookUp(name, name === 'marquetry' ? [here] : [...mainScript(), join(cwd, 'index.js'), here]))
    }
    return found.get(name)
  }
}

import { existsSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isRecord } from '../../catalog/fields.js'
import { MarquetryError } from '../../scope/error.js'
import { adapters } from '../externals.js'
import { installed, type Manifest, type Project, packageOf } from '../project.js'

/** What a shell shares with its modules. */
export interface SharedLibraries {
  /** The installed version of each package. */
  readonly versions: Readonly<Record<string, string>>
  /** What can be imported: the packages and their subpaths. */
  readonly specifiers: readonly string[]
}

/** Shared unless the shell says otherwise, since two copies of one of these cannot draw one tree. */
const usual = ['react', 'react-dom', 'vue']

/** Subpaths that are for servers, compilers and tests. A shell that wants one names it. */
const notForPages =
  /^(marquetry\/(node|vite|testing)|react-dom\/(server|static|profiling|test-utils).*|vue\/(server-renderer|compiler-sfc))$/

/** The file that a page gets for one entry of `exports`. */
function targetOf(target: unknown): string | undefined {
  if (typeof target === 'string') return target
  const choices = Array.isArray(target)
    ? target
    : Object.entries(isRecord(target) ? target : {})
        .filter(([condition]) => ['browser', 'module', 'import', 'production', 'default'].includes(condition))
        .map(([, choice]) => choice)
  return choices.map(targetOf).find(Boolean)
}

function specifiersOf(name: string, folder: string, { exports }: Manifest): string[] {
  if (!isRecord(exports) || !Object.keys(exports).some((key) => key.startsWith('.'))) return [name]
  return Object.entries(exports).flatMap(([key, choices]) => {
    const target = targetOf(choices)
    const specifier = name + key.slice(1)
    if (!target || !/\.[cm]?js$/.test(target) || notForPages.test(specifier)) return []
    if (!key.includes('*')) return existsSync(join(folder, target)) ? [specifier] : []
    // Another package's pattern may stand for thousands of files.
    const within = join(folder, dirname(target))
    const files = name === 'marquetry' && existsSync(within) ? readdirSync(within) : []
    return files.filter((file) => file.endsWith('.js')).map((file) => specifier.replace('*', file.slice(0, -3)))
  })
}

/** Finds what a shell shares: `marquetry`, and the libraries of `marquetry.shared` or else the usual ones. */
export function sharedLibraries({ root, file, manifest }: Project): SharedLibraries {
  const { dependencies = {}, peerDependencies = {} } = manifest
  const listed = manifest.marquetry?.shared ?? [
    ...usual.filter((name) => name in dependencies),
    ...Object.keys(peerDependencies),
  ]
  if (!Array.isArray(listed) || listed.some((name) => typeof name !== 'string' || !/^[\w@]/.test(name))) {
    const reason = `${file} must have a list of packages as "marquetry.shared", such as ["react", "react-dom"].`
    throw new MarquetryError('invalid-project', reason)
  }
  const named: string[] = ['marquetry', ...listed]
  const versions: Record<string, string> = {}
  const specifiers = new Set(named.filter((name) => name !== packageOf(name)))
  for (const name of new Set(named.map(packageOf))) {
    const found = installed(name, root)
    if (!found) {
      const reason = `The shell in ${root} shares ${name}, which is not installed. Add it to "dependencies" and install it.`
      throw new MarquetryError('missing-package', reason)
    }
    versions[name] = found.manifest.version ?? '0.0.0'
    if (named.includes(name)) for (const next of specifiersOf(name, found.folder, found.manifest)) specifiers.add(next)
  }
  for (const [adapter, library] of adapters) if (!versions[library]) specifiers.delete(adapter)
  return { versions, specifiers: [...specifiers] }
}

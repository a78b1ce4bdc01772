import { readdir, readFile, realpath, stat } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import type { Problem } from '../catalog/problem.js'
import type { ErrorCode } from '../scope/error.js'
import { reasonOf } from '../scope/error.js'
import { contains, isAbsent } from './paths.js'

/** What a search of folders has found. */
export interface Discovery {
  /** The absolute paths of the `module.json` files: root by root, and by name within each. */
  readonly manifests: string[]
  /** Folders that could not be read, and those that look like a module but cannot be one. */
  readonly problems: Problem[]
}

const isManifest = (name: string): boolean => name.toLowerCase() === 'module.json'

/** Whether a search passes over a file or folder of this name: packages, and what tools keep for themselves. */
function isPassedOver(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || name === '__MACOSX'
}

async function isModuleSource(packageJson: string): Promise<boolean> {
  // Only a hint hangs on this, so a package.json that cannot be read is nobody's problem here.
  const text = await readFile(packageJson, 'utf8').catch(() => '')
  return /"marquetry"\s*:\s*\{/.test(text)
}

/**
 * Finds the modules under some folders, and runs no code. A folder with a `module.json` is one module, and is not
 * searched further. A root that does not exist holds none. `enter` is told of each folder before it is listed.
 */
export async function discover(roots: readonly string[], enter?: (folder: string) => void): Promise<Discovery> {
  const manifests: string[] = []
  const problems: Problem[] = []
  const seen = new Set<string>()
  const tell = (severity: Problem['severity'], code: ErrorCode, file: string, message: string): void => {
    problems.push({ code, severity, message, place: { file, path: [] } })
  }

  async function search(folder: string, real: string): Promise<void> {
    enter?.(folder)
    const items = (await readdir(folder, { withFileTypes: true })).sort((a, b) => (a.name < b.name ? -1 : 1))
    const own = items.filter((item) => isManifest(item.name) && !item.isDirectory()).map(({ name }) => name)
    if (own.length) {
      // Lower case sorts last, so the exact name wins.
      const manifest = join(folder, own.pop()!)
      manifests.push(manifest)
      const message = `${folder} also holds ${own.join(' and ')}, but only ${basename(manifest)} is read. Keep one.`
      if (own.length) tell('warning', 'invalid-catalog', manifest, message)
      return
    }
    const before = manifests.length
    for (const item of items) {
      if (!item.isFile() && !isPassedOver(item.name)) await visit(join(folder, item.name), real)
    }
    const packageJson = join(folder, 'package.json')
    if (manifests.length === before && (await isModuleSource(packageJson))) {
      const message = `${folder} is the source of a module, and has no module.json yet. Run "marquetry build" there.`
      tell('warning', 'not-built', packageJson, message)
    }
  }

  async function visit(path: string, parent?: string): Promise<void> {
    try {
      const real = await realpath(path)
      // A link to a folder above would lead out of the root as well as round in a circle.
      if (seen.has(real) || (parent && contains(real, parent))) return
      seen.add(real)
      if ((await stat(real)).isDirectory()) await search(path, real)
      else if (parent) return
      else if (isManifest(basename(path))) manifests.push(path)
      else tell('error', 'source-failed', path, `${path} is a file. Name the folder that holds the modules.`)
    } catch (cause) {
      if (!isAbsent(cause)) tell('error', 'source-failed', path, `${path} could not be searched: ${reasonOf(cause)}`)
    }
  }

  for (const root of roots) await visit(resolve(root))
  return { manifests, problems }
}

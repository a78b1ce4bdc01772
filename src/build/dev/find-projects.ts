import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { type Project, readProject } from '../project.js'

const maxDepth = 3

/** Whether a name says that a file or folder is no source. Vite writes a `.timestamp-` file as it reads a config. */
export function isGenerated(name: string): boolean {
  return /^(node_modules|dist)$|^\.(?!env)|\.timestamp-/.test(name)
}

function usesMarquetry({ kind, manifest }: Project): boolean {
  const { marquetry, dependencies = {}, peerDependencies = {} } = manifest
  if (marquetry) return true
  return kind === 'shell' ? 'marquetry' in dependencies : 'marquetry' in peerDependencies
}

/** The shells and modules in a folder and below it. */
export function findProjects(folder: string, depth = 0): Project[] {
  const own = existsSync(join(folder, 'package.json')) ? [readProject(folder)] : []
  const inner = readdirSync(folder, { withFileTypes: true })
    .filter((item) => depth < maxDepth && item.isDirectory() && !isGenerated(item.name))
    .flatMap(({ name }) => findProjects(join(folder, name), depth + 1))
  // A folder that was asked for by name needs no mark, unless it is only the root of a workspace.
  return [...own.filter((project) => usesMarquetry(project) || (!depth && !inner.length)), ...inner]
}

import { dirname, join, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Whether an error of the file system says that nothing is at the path, a link that leads nowhere included. */
export function isAbsent(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException | undefined)?.code ?? '')
}

/** Whether `path` is `folder` or lies inside it. */
export function contains(folder: string, path: string): boolean {
  return join(path, sep).startsWith(join(folder, sep))
}

/** The folders above a path, nearest first. */
export function foldersAbove(path: string): string[] {
  const parent = dirname(path)
  return parent === path ? [] : [parent, ...foldersAbove(parent)]
}

/** The absolute path that a path or a `file:` URL names. */
export function pathOf(place: string | URL): string {
  return place instanceof URL || /^file:/i.test(place) ? fileURLToPath(place) : resolve(place)
}

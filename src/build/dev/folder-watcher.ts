import { type FSWatcher, readdirSync, watch } from 'node:fs'
import { join } from 'node:path'
import { isGenerated } from './find-projects.js'

function foldersIn(root: string): string[] {
  const inner = readdirSync(root, { withFileTypes: true }).filter(
    (item) => item.isDirectory() && !isGenerated(item.name),
  )
  return [root, ...inner.flatMap(({ name }) => foldersIn(join(root, name)))]
}

/**
 * Makes the function that says what to watch from then on: whole trees, less what is generated, and single folders.
 * Each folder gets a watcher of its own, since a recursive one cannot leave `node_modules` out.
 */
export function folderWatcher(
  changed: (path: string) => void,
  failed: (error: unknown) => void,
): (trees: readonly string[], folders: readonly string[]) => void {
  let watchers: FSWatcher[] = []
  const attempt = <T>(step: () => T[]): T[] => {
    try {
      return step()
    } catch (error) {
      // The parent of a folder that has gone tells of that, and is watched anew.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') failed(error)
      return []
    }
  }
  const watchOne = (folder: string): FSWatcher =>
    watch(folder, (_event, name) => name && !isGenerated(name) && changed(join(folder, name))).on('error', failed)
  return (trees, folders) => {
    const before = watchers
    const all = new Set([...trees.flatMap((tree) => attempt(() => foldersIn(tree))), ...folders])
    // Afresh, because a folder may have been swapped for another of its name; and with no gap between the two.
    watchers = [...all].flatMap((folder) => attempt(() => [watchOne(folder)]))
    for (const watcher of before) watcher.close()
  }
}

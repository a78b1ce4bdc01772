import { randomUUID } from 'node:crypto'
import { readFile, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join, relative, resolve, sep } from 'node:path'
import type { CatalogFile } from '../catalog/entry.js'
import { failure, MarquetryError } from '../scope/error.js'
import { exists, unlessAbsent } from './disk.js'
import { notAFeed, readFeed } from './feed.js'
import { catalogName, urlOf } from './layout.js'
import { preloadedCatalog, withHints } from './preload-hints.js'

async function rewrite(page: string, html: string, catalog: CatalogFile): Promise<void> {
  const hinted = withHints(html, catalog)
  if (hinted === html) return
  const draft = join(dirname(page), `.${randomUUID()}`)
  try {
    await writeFile(draft, hinted)
    await rename(draft, page)
  } catch (cause) {
    await rm(draft, { force: true })
    const what = `The feed is in order, but ${page} keeps its old preload hints. Run "marquetry preload" once it can be written`
    throw failure('preload-failed', what, cause)
  }
}

/** Writes the hints for a feed's start-up modules into a built shell's page. */
export async function hintPage(page: string, folder: string): Promise<void> {
  const { bytes, catalog } = await readFeed(folder)
  if (!bytes) throw notAFeed(folder)
  const html = await readFile(page, 'utf8')
  if (preloadedCatalog(html) === undefined) {
    const reason = `${page} preloads no catalog. Set "marquetry.preload" in the shell's package.json to the catalog's URL, and build the shell again.`
    throw new MarquetryError('preload-failed', reason)
  }
  await rewrite(page, html, catalog)
}

/** If a feed lies in a built shell whose page preloads it, brings that page's hints up to date. */
export async function hintShellAround(folder: string, catalog: CatalogFile): Promise<void> {
  let shell = resolve(folder)
  while (!(await exists(join(shell, 'shell.json')))) {
    if (dirname(shell) === shell) return
    shell = dirname(shell)
  }
  const page = join(shell, 'index.html')
  const html = (await unlessAbsent(readFile(page, 'utf8'))) ?? ''
  const path = urlOf(relative(shell, resolve(folder, catalogName)).replaceAll(sep, '/'))
  const url = preloadedCatalog(html)
  if (url && !/^(https?:)?\/\//.test(url) && `/${url}`.endsWith(`/${path}`)) await rewrite(page, html, catalog)
}

// Builds the shell and each module apart, and publishes the modules to a feed beside the shell.
import { existsSync } from 'node:fs'
import { cp, mkdir, readdir, symlink } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { marquetry } from '../command.js'

const here = fileURLToPath(new URL('.', import.meta.url))

/** Lets the packages find their contracts, as `npm install` would. */
export async function linkContracts() {
  const link = join(here, 'node_modules/@desk/contracts')
  await mkdir(join(link, '..'), { recursive: true })
  if (!existsSync(link)) await symlink('../../contracts', link, 'junction')
}

/** Writes the shell and the feed into a folder. */
export async function build(site) {
  await linkContracts()
  const modules = (await readdir(join(here, 'modules'))).map((name) => join(here, 'modules', name))
  await Promise.all([join(here, 'shell'), ...modules].map((project) => marquetry('build', project)))
  await cp(join(here, 'shell/dist'), site, { recursive: true })
  await marquetry('publish', ...modules.map((project) => join(project, 'dist')), '--feed', join(site, 'feed'))
}

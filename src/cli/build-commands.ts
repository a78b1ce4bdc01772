import { relative } from 'node:path'
import type { Command } from 'commander'
import type { Built } from '../build/build-project.js'
import type { FileInfo } from '../catalog/entry.js'
import { MarquetryError } from '../scope/error.js'
import { print } from './print.js'

/** Vite is an optional peer, so whatever needs it is imported late, and only once it is known to be there. */
async function needVite(mode: 'production' | 'development'): Promise<void> {
  const remedy = 'Install it beside marquetry: npm install -D vite@8'
  const vite = await import('vite').catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause
    throw new MarquetryError('missing-package', `This command needs Vite, which is not installed. ${remedy}`, { cause })
  })
  if (Number.parseInt(vite.version, 10) < 8) {
    throw new MarquetryError(
      'missing-package',
      `This command needs Vite 8, but ${vite.version} is installed. ${remedy}`,
    )
  }
  // Libraries and Vite's plug-ins go by this, and a test runner or a CI job may have set it to something else.
  process.env.NODE_ENV = mode
}

function report({ kind, folder, output }: Built): void {
  const { name, version, files, shared = {}, importMapHash } = JSON.parse(String(output.get(`${kind}.json`)))
  const what = kind === 'module' ? `${name} ${version}` : 'the shell'
  print(`Built ${what} into ${relative('', folder) || '.'}`)
  for (const [path, { size = 0, lazy }] of Object.entries<FileInfo>(files)) {
    print(`${(size / 1000).toFixed(1).padStart(9)} kB  ${path}${lazy ? '  (lazy)' : ''}`)
  }
  const libraries = Object.entries(shared).map((pair) => pair.join(' '))
  if (libraries.length) print(`Shared: ${libraries.join(', ')}`)
  if (importMapHash) print(`A Content Security Policy must allow the import map: script-src '${importMapHash}'`)
}

/** Adds the build commands. */
export function addBuildCommands(program: Command): void {
  program
    .command('build')
    .description('Build a module or a shell into dist/.')
    .argument('[dir]', 'the folder with the package.json', '.')
    .option('--version <version>', "the module's version, in place of the one in package.json")
    .action(async (folder: string, options: { version?: string }) => {
      await needVite('production')
      const { buildProject } = await import('../build/build-project.js')
      report(await buildProject(folder, options))
    })
}

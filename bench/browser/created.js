// What `marquetry create` gives: its shell, and its settings for a shell and for a module.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { moduleManifest, shellManifest } from '../../dist/build/create/manifests.js'
import { marquetry as plugin } from '../../dist/build/index.js'
import { viteBuild, write } from './projects.js'

const template = fileURLToPath(new URL('../../templates/shell', import.meta.url))

/** Builds a shell's project into a site. */
export function buildShell(root, site) {
  return viteBuild(root, { plugins: [plugin()], build: { outDir: site, emptyOutDir: false } })
}

/** Writes the shell that `create` gives for a framework. `settings` are laid over its `marquetry` field. */
export function createdShell(root, framework, settings = {}) {
  const manifest = shellManifest('bench', framework, '*')
  cpSync(template, root, { recursive: true })
  return write(root, { 'package.json': { ...manifest, marquetry: { ...manifest.marquetry, ...settings } } })
}

/** Writes that shell's page, with its header, stylesheet and icon, for a peer whose script is `main.js`. */
export function createdPage(root) {
  cpSync(template, root, { recursive: true })
  const html = readFileSync(join(root, 'index.html'), 'utf8')
  return write(root, { 'index.html': html.replace('/src/main.ts', '/main.js') })
}

/** Builds a module with the settings that `create` gives it, and more `fields` and `peers`. Gives the built folder. */
export async function buildModule(root, { name, framework, files, fields, peers }) {
  const manifest = moduleManifest(name, framework, undefined, fields)
  write(root, {
    ...files,
    'package.json': { ...manifest, peerDependencies: { ...manifest.peerDependencies, ...peers } },
  })
  await viteBuild(root, { plugins: [plugin()] })
  return join(root, 'dist')
}

import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll } from 'vitest'
import { marquetry } from './cli.js'
import { root, writeFiles } from './folders.js'

export type Files = Record<string, unknown>

/** Makes `marquetry`, and the named packages of the checkout, look installed in a folder. */
export function install(folder: string, ...packages: string[]) {
  for (const name of ['marquetry', ...packages]) {
    const link = join(folder, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(name === 'marquetry' ? root : join(root, 'node_modules', name), link, 'junction')
  }
  return folder
}

/** The files of a module whose entry is `code`. */
export const moduleFiles = (name: string, code: string, more: Files = {}, manifest: Files = {}): Files => ({
  'package.json': { name, version: '1.0.0', type: 'module', ...manifest },
  'src/index.tsx': code,
  ...more,
})

export const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'))

/** Gives a function that builds a project with the command and gives its `dist`. A test file builds each only once. */
export function useBuilds() {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'marquetry-')))
  install(home, 'react', 'react-dom', 'vue', '@vitejs/plugin-vue')
  afterAll(() => rmSync(home, { recursive: true, force: true }))
  const builds = new Map<string, Promise<string>>()
  const build = async (folder: string, flags: string[]) => {
    const { code, stderr } = await marquetry(['build', folder, ...flags])
    if (code || stderr) throw new Error(`The build ended with ${code}: ${stderr}`)
    return join(folder, 'dist')
  }
  return (files: Files, ...flags: string[]) => {
    const key = JSON.stringify([files, flags])
    if (!builds.has(key)) builds.set(key, build(writeFiles(join(home, `p${builds.size}`), files), flags))
    return builds.get(key)!
  }
}

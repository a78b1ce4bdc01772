import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { MarquetryError } from '../../scope/error.js'
import { type Project, readProject } from '../project.js'
import { enrolModule } from './enrol-module.js'
import {
  aloneManifest,
  devShellManifest,
  installCommands,
  moduleManifest,
  shellManifest,
  type Template,
} from './manifests.js'
import { ownDependency, ownFolder } from './own-package.js'

/** The templates. */
export const templates: readonly Template[] = ['plain', 'react', 'vue']

/** Options of {@link createProject}. */
export interface CreateOptions {
  readonly template: Template
  /** Make a module, and no shell. */
  readonly module?: boolean
}

const firstModule = 'modules/hello'

function write(file: string, content: string | object): void {
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`)
}

/** Copies a folder of `templates/`. `name` must be safe in code and in markup. */
function copy(part: string, to: string, name: string): void {
  const from = join(ownFolder, 'templates', part)
  for (const path of readdirSync(from, { recursive: true, encoding: 'utf8' })) {
    if (!statSync(join(from, path)).isFile()) continue
    // npm leaves a .gitignore out of a package.
    write(
      join(to, path.replace('gitignore', '.gitignore')),
      readFileSync(join(from, path), 'utf8').replaceAll('PROJECT-NAME', name),
    )
  }
}

function shellAround(folder: string): Project | undefined {
  const parent = dirname(folder)
  if (!existsSync(join(parent, 'package.json'))) return parent === folder ? undefined : shellAround(parent)
  const project = readProject(parent)
  return project.kind === 'shell' && project.manifest.dependencies?.marquetry ? project : undefined
}

/** A name that npm accepts, made from a folder's. */
function packageName(folder: string): string {
  const words = basename(folder)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g)
  return words?.join('-') ?? 'app'
}

/** Makes a project in a folder that is new or empty, and gives what to tell its author. */
export function createProject(path: string, { template, module }: CreateOptions): string {
  const folder = resolve(path)
  if (existsSync(folder) && readdirSync(folder).some((name) => name !== '.git')) {
    throw new MarquetryError('create-failed', `${folder} is not empty. Name a folder that is new or empty.`)
  }
  const name = packageName(folder)
  const addModule = (to: string, named: string, manifest: object): void => {
    for (const part of ['module', template]) copy(part, to, named)
    write(join(to, 'package.json'), manifest)
  }
  const shell = module && shellAround(folder)
  if (shell) {
    addModule(folder, name, moduleManifest(name, template))
    // A config for Vitest would take the place of any that the shell has.
    const hasConfig = readdirSync(shell.root).some((file) => /^vite(st)?\.config\./.test(file))
    if (template === 'vue' && !hasConfig) copy('vue-tests', shell.root, name)
    if (template === 'vue' && !existsSync(join(shell.root, 'vue-files.d.ts'))) copy('vue-types', shell.root, name)
    const scripts = enrolModule(shell, folder)
      ? "The shell's build and release scripts now include it."
      : 'Add it to the scripts that build and publish.'
    const installs = installCommands(template, shell.manifest).map((command) => `\n  ${command}`)
    const needs = installs.length ? ` In the shell's folder, run:\n${installs.join('')}` : ''
    return `Made the module ${name} in ${path}. "marquetry dev" finds it when it is next started. ${scripts}${needs}`
  }
  const marquetry = ownDependency(folder)
  copy('project', folder, name)
  if (template === 'vue') for (const part of ['vue-types', 'vue-tests']) copy(part, folder, name)
  if (module) {
    addModule(folder, name, aloneManifest(name, template, marquetry))
    copy('shell', join(folder, 'dev'), name)
    write(join(folder, 'dev/package.json'), devShellManifest(template))
  } else {
    copy('shell', folder, name)
    write(join(folder, 'package.json'), shellManifest(name, template, marquetry, firstModule))
    addModule(join(folder, firstModule), 'hello', moduleManifest('hello', template))
  }
  copy(module ? 'readme-module' : 'readme-shell', folder, name)
  const vendored = marquetry.startsWith('file:') ? ` It has its own copy of marquetry, in ${marquetry.slice(5)}.` : ''
  const next = [`cd ${/^[\w./-]+$/.test(path) ? path : JSON.stringify(path)}`, 'npm install', 'npm run dev']
  return `Made ${module ? 'a module' : 'a shell with one module'} in ${path}.${vendored} Next:\n\n  ${next.join('\n  ')}`
}

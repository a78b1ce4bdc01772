import { readFileSync, writeFileSync } from 'node:fs'
import { relative, sep } from 'node:path'
import type { Project } from '../project.js'

/** Adds a module to a shell's `build` and `release` scripts, if both still have the form that `create` gave them. */
export function enrolModule(shell: Project, folder: string): boolean {
  const path = relative(shell.root, folder).replaceAll(sep, '/')
  const build = /("build":\s*"marquetry build(?: && marquetry build [\w./-]+)*)(?=")/
  const release = /("release":\s*"marquetry publish(?: [\w.][\w./-]*)+)(?= --feed )/
  const text = readFileSync(shell.file, 'utf8')
  // No one way of quoting works in every system's shell.
  if (!/^\w[\w./-]*$/.test(path) || !build.test(text) || !release.test(text)) return false
  if (text.includes(` ${path}/dist `)) return true
  writeFileSync(shell.file, text.replace(build, `$1 && marquetry build ${path}`).replace(release, `$1 ${path}/dist`))
  return true
}

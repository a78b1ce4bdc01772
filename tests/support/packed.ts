import { cpSync, existsSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { run } from './cli.js'
import { root, tempFolder } from './folders.js'

/** Runs a program, and gives its output or throws with it. */
export async function succeed(command: string, args: string[], cwd: string) {
  const { code, stdout, stderr } = await run(command, args, cwd)
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`)
  return stdout
}

/** A copy of what a commit of the checkout would hold. Packing builds, which must not disturb tests that use dist/. */
export async function copyOfCheckout() {
  const copy = tempFolder()
  const files = await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], root)
  for (const file of files.split('\0'))
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file))
  return copy
}

/** The path of a tarball made by `npm pack`. */
export async function packedTarball() {
  const copy = await copyOfCheckout()
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction')
  const output = await succeed('npm', ['pack', '--silent'], copy)
  return join(copy, output.trim().split('\n').at(-1)!)
}

/** `npm install`, from the cache where it can. */
export const install = (folder: string, ...packages: string[]) =>
  succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], folder)

import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { root } from './folders.js'

export const cliPath = join(root, 'dist/cli/main.js')

/** Runs a program to its end. A non-zero exit is a result, not an error. */
export function run(command: string, args: string[], cwd = root) {
  return new Promise<{ code: number | string; stdout: string; stderr: string }>((resolve) => {
    execFile(command, args, { cwd, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal ?? 1) : 0, stdout, stderr }),
    )
  })
}

/** Runs the built `marquetry` command. */
export const marquetry = (args: string[], cwd?: string) => run(process.execPath, [cliPath, ...args], cwd)

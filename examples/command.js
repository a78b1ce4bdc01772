import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const cli = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url))

/** Runs the `marquetry` command of this checkout, and gives what it printed. */
export async function marquetry(...args) {
  return (await promisify(execFile)(process.execPath, [cli, ...args])).stdout
}

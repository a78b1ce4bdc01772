import { execFile } from 'node:child_process'
import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const cli = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url))
const lanes = Array.from({ length: Math.min(availableParallelism(), 4) }, () => Promise.resolve())

/** The folder that `npm start` serves. */
export const site = fileURLToPath(new URL('../.cache/site', import.meta.url))

/** Runs the `marquetry` command of this checkout, a few at a time, and gives what it printed. */
export async function marquetry(...args) {
  const done = lanes.shift().then(() => promisify(execFile)(process.execPath, [cli, ...args]))
  // A failure is the caller's, and does not hold up the lane.
  lanes.push(done.catch(() => {}))
  return (await done).stdout
}

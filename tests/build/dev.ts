import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { onTestFinished } from 'vitest'
import { cliPath } from '../support/cli.js'

/** Runs `marquetry dev` until the test ends. */
export const dev = (cwd: string, ...args: string[]) => devWith(cliPath, cwd, ...args)

/** The same with another copy of the command. */
export async function devWith(cli: string, cwd: string, ...args: string[]) {
  const child = spawn(process.execPath, [cli, 'dev', '--port', '0', ...args], { cwd })
  const ended = once(child, 'exit')
  const stop = async () => {
    child.kill()
    await ended
  }
  onTestFinished(stop)
  let output = ''
  const url = await new Promise<string>((resolve, reject) => {
    const read = (text: Buffer) => {
      output += text
      const found = /Open (\S+)\n/.exec(output)
      if (found) resolve(found[1])
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    ended.then(() => reject(new Error(output)))
  })
  return { url, stop, output: () => output }
}

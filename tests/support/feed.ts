import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { cliPath, marquetry } from './cli.js'
import { tempFolder } from './folders.js'

/** A module written by hand. Its start sets `globalThis.started[name]` to its version. */
export const release = (name: string, version: string, fields = {}, files = {}) =>
  tempFolder({
    'module.json': { name, version, entry: 'index.js', ...fields },
    'index.js': `export default { start() { (globalThis.started ??= {})[${JSON.stringify(name)}] = '${version}' } }`,
    ...files,
  })

/** A feed, and the command run on it. `must` also expects it to succeed. */
export function testFeed(folder = join(tempFolder(), 'feed')) {
  const run = (...args: string[]) => marquetry([...args, '--feed', folder])
  const must = async (...args: string[]) => {
    const result = await run(...args)
    expect(result.code, result.stderr).toBe(0)
    return result
  }
  const text = () => readFileSync(join(folder, 'catalog.json'), 'utf8')
  const catalog = () => JSON.parse(text())
  const listed = (): string[] => catalog().modules.map(({ name, version }) => `${name} ${version}`)
  return { folder, run, must, text, catalog, listed }
}

/** Runs `marquetry serve` until `stop` is called or the test ends. `url` ends with a slash. */
export async function startServe(folder: string, port = 0, cli = cliPath) {
  const child = spawn(process.execPath, [cli, 'serve', folder, '--port', String(port)])
  const exited = once(child, 'exit')
  const stop = async () => {
    child.kill()
    await exited
  }
  onTestFinished(stop)
  let errors = ''
  child.stderr.on('data', (text) => (errors += text))
  const [line] = await Promise.race([once(child.stdout, 'data'), exited])
  const url = /http:\S+/.exec(String(line))?.[0]
  if (!url) throw new Error(`serve did not start: ${errors}`)
  return { url, port: Number(new URL(url).port), stop, errors: () => errors }
}

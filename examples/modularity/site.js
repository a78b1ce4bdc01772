// Builds the shell and each module apart, and serves them the way that this example needs: one file slowly, one not at all.
import { cp, mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import sirv from 'sirv'
import { marquetry } from '../command.js'

const here = fileURLToPath(new URL('.', import.meta.url))
const pieces = 20

async function addModule(name, site) {
  const project = join(here, 'modules', name)
  await marquetry('build', project)
  await cp(join(project, 'dist'), join(site, 'modules', name), { recursive: true })
  const { entry, files, ...fields } = JSON.parse(await readFile(join(project, 'dist/module.json'), 'utf8'))
  const at = (path) => `modules/${name}/${path}`
  return {
    ...fields,
    entry: at(entry),
    files: Object.fromEntries(Object.entries(files).map(([path, info]) => [at(path), info])),
  }
}

/** Writes the whole site into a folder. */
export async function build(site) {
  await rm(site, { recursive: true, force: true })
  await mkdir(site, { recursive: true })
  const [, ...modules] = await Promise.all([
    marquetry('build', join(here, 'shell'), '--base', './'),
    ...['w-and-y', 'x', 'z', 'faulty'].map((name) => addModule(name, site)),
  ])
  modules.push({ name: 'Missing', version: '1.0.0', entry: 'modules/missing.js' })
  await cp(join(here, 'shell/dist'), site, { recursive: true })
  await writeFile(join(site, 'catalog.json'), JSON.stringify({ format: 1, modules }, null, 2))
}

/** A request handler for the site. The file of W and Y comes in pieces, and `pause` is awaited before each. */
export function handler(site, pause = (_piece) => sleep(150)) {
  const files = sirv(site, { dev: true, etag: true })
  return async (request, response) => {
    const [slow] = request.url.match(/^\/modules\/w-and-y\/[\w-]+\.js$/) ?? []
    const bytes = slow && (await readFile(join(site, slow)).catch(() => undefined))
    if (!bytes) return files(request, response)
    response.writeHead(200, {
      'content-type': 'text/javascript',
      'cache-control': 'max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
    })
    const step = Math.ceil(bytes.length / pieces)
    for (let piece = 0; piece < pieces; piece++) {
      await pause(piece)
      response.write(bytes.subarray(piece * step, (piece + 1) * step))
    }
    response.end()
  }
}

// Builds the examples and serves them on loopback: the desk at the root, the others under /examples/.
// PORT chooses the port.
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { cp, rm, writeFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createHandler } from '../dist/feed/handler.js'
import { site } from './command.js'
import * as desk from './desk/site.js'
import * as modularity from './modularity/site.js'

const root = fileURLToPath(new URL('..', import.meta.url))
const built = join(root, '.cache/built')
const modularityPath = '/examples/modularity'

/** Adds the names and contents of a folder's sources to a hash. */
function hashFolder(hash, folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (/^(\.|dist$|node_modules$)/.test(entry.name)) continue
    if (entry.isDirectory()) hashFolder(hash, join(folder, entry.name))
    else hash.update(join(folder, entry.name)).update(readFileSync(join(folder, entry.name)))
  }
}

async function buildGallery(outDir) {
  // A test runner may have set this to something else, and React would then be built for development.
  process.env.NODE_ENV = 'production'
  const { build } = await import('vite')
  const configFile = join(root, 'examples/ui/vite.config.js')
  await build({ configFile, configLoader: 'native', logLevel: 'error', build: { outDir } })
}

const hash = createHash('sha256').update(readFileSync(join(root, 'package-lock.json')))
for (const folder of ['dist', 'examples']) hashFolder(hash, join(root, folder))
const stamp = join(built, `.${hash.digest('hex')}`)
if (!existsSync(stamp)) {
  console.error('Building the examples…')
  await rm(built, { recursive: true, force: true })
  await Promise.all([
    desk.build(built),
    modularity.build(join(built, modularityPath)),
    buildGallery(join(built, 'examples/ui')),
  ])
  await writeFile(stamp, '')
}
// Releases go into a copy, so each start has the first versions again.
await rm(site, { recursive: true, force: true })
await cp(built, site, { recursive: true })

// This is the handler of `marquetry serve`. The modularity example has its own, which is slow on purpose.
const serveFiles = createHandler(site, console.error)
const serveSlowly = modularity.handler(join(site, modularityPath))
const server = createServer((request, response) => {
  if (!request.url.startsWith(`${modularityPath}/`)) return serveFiles(request, response)
  request.url = request.url.slice(modularityPath.length)
  return serveSlowly(request, response)
})
server.listen(Number(process.env.PORT ?? 0), '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
)

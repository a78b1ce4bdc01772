// Publishes another version of "orders" to the feed that `npm start` serves: its sources, with those of
// releases/next or releases/broken laid over them.
import { existsSync } from 'node:fs'
import { cp, mkdtemp, readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { marquetry, site } from '../command.js'
import { linkContracts } from './site.js'

const here = fileURLToPath(new URL('.', import.meta.url))
const feed = join(site, 'feed')
const kind = process.argv[2]

function stop(reason) {
  console.error(reason)
  process.exit(1)
}

if (!['next', 'broken'].includes(kind)) stop('Name the release: next or broken.')
if (!existsSync(feed)) stop('There is no feed yet. Run "npm start" first, and leave it running.')

// A feed never takes other bytes under a version that it has had.
const minors = (await readdir(join(feed, 'modules/orders'))).map((version) => Number(version.split('.')[1]))
const version = `1.${Math.max(...minors) + 1}.0`

await linkContracts()
const project = await mkdtemp(join(here, '.release-'))
try {
  await cp(join(here, 'modules/orders'), project, { recursive: true })
  await cp(join(here, 'releases', kind), join(project, 'src'), { recursive: true })
  await marquetry('build', project, '--version', version)
  process.stdout.write(await marquetry('publish', join(project, 'dist'), '--feed', feed))
} finally {
  await rm(project, { recursive: true })
}
console.log(
  kind === 'next'
    ? 'An open desk takes it in a moment. Look at the editor of an order.'
    : 'An open desk refuses it in a moment. "npm run desk:rollback" takes it out of the feed.',
)

// How long each contender takes in Chromium until all views show, at a first and at a second visit.
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { interleave } from '../samples.js'
import { marquetry } from './marquetry.js'
import { packed } from './pack.js'
import { moduleFederation, oneBundle, plainImports, singleSpa } from './peers.js'
import { certificate, serve } from './server.js'
import { launch, visitTwice } from './visit.js'

const cache = fileURLToPath(new URL('../.cache', import.meta.url))

const contenders = {
  'one bundle': oneBundle,
  'plain imports, preloaded': plainImports(true),
  'plain imports': plainImports(false),
  'single-spa, preloaded': singleSpa(true),
  'single-spa': singleSpa(false),
  'Module Federation': moduleFederation,
  Marquetry: marquetry(),
  'Marquetry, no preload': marquetry({ preload: false }),
  'Marquetry, chains of 10': marquetry({ depth: 10 }),
  'Marquetry, menu bar': marquetry({ onDemand: 0 }),
  'Marquetry, menu bar and 500 on demand': marquetry({ onDemand: 500 }),
  'Marquetry, one pack': packed,
}

/** A peer's site is kept between runs, since Module Federation's takes minutes to build. */
async function siteOf(name) {
  const folder = join(cache, name.replace(/\W+/g, '-'))
  const [site, done] = [join(folder, 'site'), join(folder, 'done')]
  if (existsSync(done) && !name.startsWith('Marquetry')) return site
  console.error(`Building ${name}`)
  rmSync(folder, { recursive: true, force: true })
  await contenders[name](join(folder, 'work'), site)
  writeFileSync(done, '')
  return site
}

const isModule = (path) => /\/(modules\/|m\d+\/|assets\/(module-|pack))/.test(path)

/** The samples of each contender whose name matches `only`. */
export async function measureStart(rounds, only) {
  mkdirSync(join(cache, 'node_modules'), { recursive: true })
  const link = join(cache, 'node_modules/marquetry')
  if (!existsSync(link)) symlinkSync(join(cache, '../..'), link, 'junction')
  const sites = []
  for (const name of Object.keys(contenders)) if (only.test(name)) sites.push([name, await siteOf(name)])
  const tls = certificate(cache)
  const browser = await launch(tls)
  const servers = []
  try {
    const samplers = {}
    for (const [name, site] of sites) {
      const server = await serve(site, tls)
      servers.push(server)
      samplers[name] = async () => {
        const { first, second } = await visitTwice(browser, server)
        return {
          cold: first.time,
          warm: second.time,
          requests: first.requests.length,
          refetched: second.requests.filter(isModule).length,
          onDemand: first.requests.filter((path) => path.includes('/extra')).length,
        }
      }
    }
    // The first round warms the browser, and is not counted.
    await interleave(samplers, 1)
    return { version: await browser.version(), samples: await interleave(samplers, rounds) }
  } finally {
    await browser.close()
    for (const server of servers) server.close()
  }
}

// How long each contender takes in Chromium until the views of 50 modules show, at a first and at a second visit.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { median, spread, table, targets } from '../../samples.js'
import { createdPage } from '../created.js'
import { serve } from '../server.js'
import { sampleSites, visit } from '../visit.js'
import { marquetry, menuBar, regionsOnly } from './marquetry.js'
import { count } from './module-code.js'
import { moduleFederation, oneBundle, plainImports, singleSpa } from './peers.js'

/** From a request to its answer, in milliseconds. */
const delay = 50

const many = 'Marquetry, menu bar and 500 on demand'
const contenders = {
  'one bundle': oneBundle,
  'plain imports, preloaded': plainImports(true),
  'plain imports': plainImports(false),
  'single-spa, preloaded': singleSpa(true),
  'single-spa': singleSpa(false),
  'single-spa, in the created page': singleSpa(false, createdPage),
  'Module Federation': moduleFederation,
  Marquetry: marquetry(),
  'Marquetry, global styles': marquetry({ styles: 'global' }),
  'Marquetry, no pack': marquetry({ pack: false }),
  'Marquetry, no preload': marquetry({ settings: { preload: undefined } }),
  'Marquetry, chains of 10': marquetry({ depth: 10 }),
  'Marquetry, regions only': marquetry({ shell: regionsOnly }),
  'Marquetry, menu bar': marquetry({ shell: menuBar }),
  [many]: marquetry({ shell: menuBar, onDemand: 500 }),
}

const isModule = (path) => /\/(modules\/|m\d+\/|assets\/module-)/.test(path)

/** The gzipped size of the shell's own scripts among some requests, in kB. */
function shellSize(site, requests) {
  const scripts = requests.filter((path) => path.endsWith('.js') && !isModule(path))
  return scripts.reduce((sum, path) => sum + gzipSync(readFileSync(join(site, path)), { level: 9 }).length, 0) / 1000
}

async function prepare(site, tls, closeLater) {
  const server = await serve(site, tls, delay)
  closeLater(server)
  const url = `https://127.0.0.1:${server.port}/`
  return async (profile) => {
    const first = await visit(profile, url, server, count)
    const second = await visit(profile, url, server, count)
    return {
      cold: first.time,
      warm: second.time,
      requests: first.requests.length,
      refetched: second.requests.filter(isModule).length,
      onDemand: first.requests.filter((path) => path.includes('/extra')).length,
      shell: shellSize(site, first.requests),
    }
  }
}

async function report(sites, rounds) {
  const { version, samples } = await sampleSites(sites, rounds, prepare)
  const ratio = (name, to, key = 'cold') => median(samples[name], key) / median(samples[to], key)
  const most = (name, key) => Math.max(...(samples[name]?.map((sample) => sample[key]) ?? [Number.NaN]))
  console.log(`Start in ${version}, ${rounds} rounds\n`)
  table(
    ['Contender', 'First visit, ms', '× one bundle', 'Requests', 'Second visit, ms'],
    Object.entries(samples).map(([name, all]) => [
      name,
      spread(all, 'cold'),
      ratio(name, 'one bundle').toFixed(2),
      median(all, 'requests'),
      spread(all, 'warm'),
    ]),
  )
  targets([
    ['First visit, × single-spa', 0.95, ratio('Marquetry', 'single-spa')],
    ['Second visit, × single-spa', 0.95, ratio('Marquetry', 'single-spa', 'warm')],
    ['First visit, × one bundle', 1.25, ratio('Marquetry', 'one bundle')],
    ['Chains of 10, × flat', 1.1, ratio('Marquetry, chains of 10', 'Marquetry')],
    ['Second visit, module requests', 0, most('Marquetry', 'refetched')],
    ['Second visit, × Module Federation', 1, ratio('Marquetry', 'Module Federation', 'warm')],
    ['500 on demand, requests for their code', 0, most(many, 'onDemand')],
    ['500 on demand, × none', 1.15, ratio(many, 'Marquetry, menu bar')],
    ['Scripts that a shell with regions fetches, kB', 32, most('Marquetry, regions only', 'shell')],
  ])
}

export const start = { contenders, report }

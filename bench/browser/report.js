import { median, spread, table, targets } from '../samples.js'
import { measureStart } from './start.js'

export async function report(rounds = 21, only = /./) {
  const { version, samples } = await measureStart(rounds, only)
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
  const many = 'Marquetry, menu bar and 500 on demand'
  targets([
    ['First visit, × preloaded imports', 1.15, ratio('Marquetry', 'plain imports, preloaded')],
    ['First visit, × single-spa', 0.9, ratio('Marquetry', 'single-spa')],
    ['First visit, × Module Federation', 0.3, ratio('Marquetry', 'Module Federation')],
    ['Chains of 10, × flat', 1.1, ratio('Marquetry, chains of 10', 'Marquetry')],
    ['Second visit, module requests', 0, most('Marquetry', 'refetched')],
    ['Second visit, × single-spa', 1, ratio('Marquetry', 'single-spa', 'warm')],
    ['Second visit, × Module Federation', 1, ratio('Marquetry', 'Module Federation', 'warm')],
    ['500 on demand, requests for their code', 0, most(many, 'onDemand')],
    ['500 on demand, × none', 1.15, ratio(many, 'Marquetry, menu bar')],
  ])
}

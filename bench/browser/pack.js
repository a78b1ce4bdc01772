// An experiment that is not in the product: the start-up modules in one file, each still checked against its hash.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { marquetry } from './marquetry.js'
import { write } from './projects.js'

const shell = `import { ui } from 'marquetry/ui'
  const pack = fetch('/assets/pack.json').then((response) => response.json())
  const loader = {
    accepts: () => true,
    async load({ entry, files }) {
      const bytes = new TextEncoder().encode((await pack)[new URL(entry).pathname])
      const digest = btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.digest('SHA-384', bytes))))
      if ('sha384-' + digest !== files[entry].integrity) throw new Error(entry + ' does not match its hash.')
      return import(/* @vite-ignore */ URL.createObjectURL(new Blob([bytes], { type: 'text/javascript' })))
    },
  }
  const options = { use: [ui()], loaders: [loader] }`

export async function packed(work, site) {
  await marquetry({ shell })(work, site)
  const read = (path) => readFileSync(join(site, path), 'utf8')
  const paths = JSON.parse(read('feed/catalog.json')).modules.map(({ entry }) => `/feed/${entry}`)
  const hint = '<link rel="preload" as="fetch" crossorigin href="/assets/pack.json">'
  write(site, {
    'assets/pack.json': Object.fromEntries(paths.map((path) => [path, read(path)])),
    'index.html': read('index.html')
      .replace(/<link [^>]*data-marquetry-hint>/g, '')
      .replace('</head>', `${hint}</head>`),
  })
}

import { readFileSync } from 'node:fs'
import { readCatalog } from '../../catalog/read-catalog.js'
import { names as offline } from '../../offline/format.js'
import { MarquetryError } from '../../scope/error.js'
import { shortHash } from '../hashes.js'
import { putImportMap, takeImportMap } from '../shell/import-map.js'
import type { DevState } from './client.js'
import type { LiveBuild } from './live-builds.js'

/** The start of every path that is the dev server's own. */
export const own = '/@marquetry/'

/** What the dev server serves from memory. */
export class DevSite {
  readonly #shell: LiveBuild | undefined
  readonly #modules: readonly LiveBuild[]
  readonly #deployed: string | undefined

  /** `deployed` is the path at which the page finds a deployed catalog. */
  constructor(builds: readonly LiveBuild[], deployed: string | undefined) {
    this.#shell = builds.find(({ project }) => project.kind === 'shell')
    this.#modules = builds.filter(({ project }) => project.kind === 'module')
    this.#deployed = deployed
  }

  get state(): DevState {
    const catalog = this.#catalog()
    const names = readCatalog(catalog, '').listed.map(({ entry }) => entry.name)
    return {
      page: shortHash(`${this.#shell?.outputs[0]?.get('shell.json')}${JSON.stringify(names)}`),
      modules: shortHash(JSON.stringify(catalog)),
      names,
      urls: { local: `${own}catalog.json`, deployed: this.#deployed, events: `${own}events` },
      errors: [this.#shell, ...this.#modules].flatMap((live) => live?.error ?? []),
    }
  }

  /** The file at a URL, if it is one of the dev server's, a module's or the local shell's. */
  file({ pathname, searchParams }: URL): string | Uint8Array | undefined {
    if (pathname === `${own}catalog.json`) return JSON.stringify(this.#catalog())
    if (pathname === `${own}client.js`) return readFileSync(new URL('client.js', import.meta.url))
    if (pathname === `${own}marquetry.js`) return this.#standIn(searchParams.get('real') ?? '')
    const [, index, name = pathname.slice(1)] = /^\/@marquetry\/modules\/(\d+)\/(.*)/.exec(pathname) ?? []
    const live = index ? this.#modules[Number(index)] : this.#shell
    return live?.outputs.find((output) => output.has(name))?.get(name)
  }

  /** A shell's page, in which `marquetry` is a stand-in whose host runs the local modules. */
  page(html: string, url: URL): string {
    const [rest, map] = takeImportMap(html)
    const real = map.imports?.marquetry
    if (!real) {
      const reason = `${url} has no import map that names marquetry. Give the URL of a shell that "marquetry build" made.`
      throw new MarquetryError('invalid-project', reason)
    }
    const target = new URL(real, new URL(/<base\b[^>]*\bhref="([^"]*)"/i.exec(rest)?.[1] ?? '', url))
    const marquetry = `${own}marquetry.js?real=${encodeURIComponent(target.origin === url.origin ? target.pathname : real)}`
    this.#kernels.add(target.origin === url.origin ? target.pathname : real)
    // The dev server refuses service workers, so its page must not ask for one.
    const online = rest.replace(new RegExp(`<meta name="${offline.meta}"[^>]*>`), '')
    return putImportMap(online, { ...map, imports: { ...map.imports, marquetry } }, [])[0]
  }

  /** The copies of `marquetry` that pages have named. A stand-in imports nothing else, whatever a request asks. */
  readonly #kernels = new Set<string>()

  #standIn(real: string): string | undefined {
    if (!this.#kernels.has(real)) return undefined
    // Only the page's first host gets the local modules: later ones are for parts of it.
    return `import * as real from ${JSON.stringify(real)}
import { inDevelopment } from '${own}client.js'
export * from ${JSON.stringify(real)}
let count = 0
export const createHost = (options = {}) =>
  real.createHost(count++ ? options : inDevelopment(options, ${JSON.stringify(this.state)}, real.fromUrl))
`
  }

  #catalog(): { format: 1; modules: unknown[] } {
    const modules = this.#modules.flatMap(({ outputs: [output] }, index) => {
      if (!output) return []
      const { entry, files, ...fields } = JSON.parse(String(output.get('module.json')))
      const moved = Object.entries(files).map(([name, info]) => [`modules/${index}/${name}`, info])
      return [{ ...fields, entry: `modules/${index}/${entry}`, files: Object.fromEntries(moved) }]
    })
    return { format: 1, modules }
  }
}

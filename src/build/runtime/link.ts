// This folder runs in the page: the build puts it into the entry of each module that has more than one file.
//
// Such a module's scripts do not import each other. Each is a function, and `link` joins them. So a script works from
// any URL, none is ever fetched without its hash, one that failed can be tried again, and a chunk that two versions
// have in common is run once for each, against that version's entry.
//
// A pack makes one runtime for all its modules that have the same. So this folder keeps no state outside `link`, and
// uses neither `import.meta` nor a relative `import()`.
import type { ModuleContext, ModuleDefinition } from '../../host/module.js'
import { greet, type SheetLink, type Welcome } from '../../web/handshake.js'
import type { Feature } from './feature.js'
import { fileFinder, type Located } from './file-finder.js'
import { closureOf, type Plan } from './plan.js'
import { styleSheets } from './style-sheets.js'
import { wrapStarts } from './wrap-starts.js'

type Exports = Record<string, unknown>
type Importer = (id: string) => Promise<Exports>

/** A chunk's code. The parameters stand for `import`, `import()`, `export`, `export *` and `import.meta`. */
export type ChunkBody = (
  importStatic: Importer,
  importDynamic: Importer,
  exportName: (name: string, get: () => unknown) => void,
  exportAll: (from: Exports) => void,
  meta: object,
) => Promise<void>

/** Gets files that the module started without. It is left out of a module that has none. */
export interface LazyFiles {
  script(file: Located): Promise<ChunkBody>
  style(file: Located): Promise<unknown>
}

/** What an entry hands to `link`. */
export interface Entrance {
  readonly plan: Plan
  readonly meta: ImportMeta
  /** The imports that the module leaves to the host. */
  readonly libraries: Readonly<Record<string, () => Promise<Exports>>>
  readonly body: ChunkBody
}

/** The parts of the runtime that this module needs. */
export interface Parts {
  readonly lazyFiles?: (courier: Welcome['courier']) => LazyFiles
  readonly features: readonly Feature[]
}

const isPath = (id: string): boolean => /^\.{0,2}\//.test(id)

/** Runs a built module's entry, and gives its exports. */
export function link(entrance: Entrance, parts: Parts): Promise<Exports> {
  const welcome = greet(entrance.meta.url)
  const linked = runEntry(entrance, parts, welcome)
  linked.catch((error) => welcome?.failed?.(error))
  return linked
}

async function runEntry(entrance: Entrance, parts: Parts, welcome: Welcome | undefined): Promise<Exports> {
  const { plan, meta, libraries, body } = entrance
  const { chunks } = plan
  const courier = welcome?.courier
  const finder = fileFinder(plan, meta.url.startsWith('blob:') && welcome ? welcome.url : meta.url)
  const { find, learn, follow } = finder
  learn(welcome?.files)
  const lazy = parts.lazyFiles?.(courier)
  const additions = parts.features.map((feature) => feature({ plan, finder, courier }))
  const sheetLinks = new Map<string, SheetLink>()
  const findSheet = (name: string): Located & { crossOrigin?: string } => {
    const given = sheetLinks.get(name)
    return given ? { url: given.href, integrity: given.integrity ?? '', crossOrigin: given.crossOrigin } : find(name)
  }
  const styled = typeof document === 'object' && Object.values(chunks).some((chunk) => chunk.styles.length)
  const confined = additions.some(({ meta: members = {} }) => 'page' in members)
  const sheets = styled ? styleSheets(findSheet, confined) : undefined
  const bodies = new Map([[plan.entry, body]])
  const runs = new Map<string, { exports: Exports; done: Promise<Exports> }>()
  const fetches = new Map<string, Promise<unknown>>()
  const resolve = (path: string): string => (isPath(path) ? new URL(path, finder.base).href : meta.resolve(path))
  const chunkMeta = { url: finder.base, resolve, follow, file: finder.address }
  for (const { meta: members } of additions) Object.assign(chunkMeta, members)

  const once = (name: string, get: (file: Located) => Promise<unknown>): unknown => {
    const forget = (error: unknown): never => {
      fetches.delete(name)
      throw error
    }
    return fetches.get(name) ?? fetches.set(name, get(find(name)).catch(forget)).get(name)
  }

  const importOther: Importer = (id) =>
    Object.hasOwn(libraries, id) ? libraries[id]!() : import(/* @vite-ignore */ isPath(id) ? resolve(id) : id)

  function run(id: string, importer?: string): Exports | Promise<Exports> {
    if (!Object.hasOwn(chunks, id)) return importOther(id)
    const begun = runs.get(id)
    // In a cycle, the importer gets the exports as far as they have come, as it would from an ES module.
    if (begun) return importer && closureOf(chunks, id).includes(importer) ? begun.exports : begun.done
    const exports: Exports = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } })
    const exportName = (name: string, get: () => unknown): unknown =>
      name in exports || Object.defineProperty(exports, name, { get, enumerable: true })
    const exportAll = (from: Exports): void => {
      for (const name in from) if (name !== 'default') exportName(name, () => from[name])
    }
    const done = Promise.resolve()
      .then(() => bodies.get(id)?.(async (next) => run(next, id), load, exportName, exportAll, chunkMeta))
      .then(() => exports)
    runs.set(id, { exports, done })
    return done
  }

  function fetchSheet(name: string, isEager: boolean): unknown {
    if (courier?.sheet) return once(name, async (file) => sheetLinks.set(name, await courier.sheet!(file)))
    // The loader has fetched the styles that the module starts with.
    return isEager || once(name, lazy!.style)
  }

  const prepareAsset = (name: string): unknown =>
    once(name, () => Promise.all(additions.map((addition) => addition.prepare?.(name))))

  async function load(id: string): Promise<Exports> {
    const fresh = closureOf(chunks, id).filter((next) => !runs.has(next))
    const styles = sheets ? fresh.flatMap((next) => chunks[next]!.styles) : []
    await Promise.all([
      ...styles.map((name) => fetchSheet(name, id === plan.entry)),
      ...fresh.flatMap((next) => chunks[next]!.assets ?? []).map(prepareAsset),
      ...fresh.flatMap((next) => {
        const { script, imports } = chunks[next]!
        const own = script && once(script, async (file) => bodies.set(next, await lazy!.script(file)))
        return [own, ...imports.filter((other) => Object.hasOwn(libraries, other)).map(importOther)]
      }),
    ])
    await sheets?.add(styles)
    return run(id)
  }

  const startOf = (definition: ModuleDefinition) => (ctx: ModuleContext) => {
    learn(ctx.entry.files)
    for (const addition of additions) addition.start?.(ctx)
    return sheets ? sheets.attach(ctx).then(() => ctx.signal.aborted || definition.start(ctx)) : definition.start(ctx)
  }
  return wrapStarts(await load(plan.entry), startOf)
}

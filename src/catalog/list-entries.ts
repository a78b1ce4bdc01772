import type { ErrorCode } from '../scope/error.js'
import { synchronous } from '../scope/thenable.js'
import type { CatalogFile, Entry } from './entry.js'
import { type FileFault, found, type ItemFault } from './fault.js'
import { fieldTests, isRecord } from './fields.js'
import { maxEntries, maxNesting } from './limits.js'
import type { ListedEntry, Listing } from './listed-entry.js'
import { type ListedPacks, listedPacks } from './listed-packs.js'
import type { Place, Problem } from './problem.js'
import { urlResolver } from './url-resolver.js'

type Fields = Record<string, unknown>
type Path = Place['path']

const isGroup = (item: Fields): boolean => item.modules !== undefined
const textIn = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined)
const nameOf = (item: Fields): string | undefined => (isGroup(item) ? undefined : textIn(item.name) || undefined)

/** An item's fields, with the defaults and what its group says. */
function completed(item: Fields, group: Fields | undefined): Fields {
  const load = item.load === 'on-demand' || group?.load === 'on-demand' ? 'on-demand' : 'startup'
  const entry: Fields = { name: item.name, version: '0.0.0', export: 'default', load, ...item }
  entry.load = load
  if (group?.isolation === 'worker') entry.isolation ??= 'worker'
  if (group?.entry && !item.entry && !item.module) {
    entry.entry = group.entry
    if (group.files) entry.files ??= group.files
  }
  return entry
}

function makeAbsolute(entry: Fields, resolve: (path: string) => string): void {
  const { files } = entry
  if (entry.entry) entry.entry = resolve(entry.entry as string)
  if (files) entry.files = Object.fromEntries(Object.entries(files).map(([path, info]) => [resolve(path), info]))
}

/** What is sound of an entry's dependencies is kept, so that their problems show now and not after the first is fixed. */
function soundPartOf(entry: Fields, load: unknown): Fields {
  const sound = ['dependsOn', 'provides', 'requires'].filter((field) => fieldTests.get(field)!(entry[field]))
  const { name, version } = entry
  return { name, version: textIn(version), load, ...Object.fromEntries(sound.map((field) => [field, entry[field]])) }
}

/** Goes through one catalog. */
class Lister {
  readonly #listed: ListedEntry[] = []
  readonly #problems: Problem[] = []
  readonly #file: string
  readonly #base: string | undefined
  readonly #resolve: ((path: string) => string) | undefined
  #refused = false
  #count = 0

  constructor(file: string, base: string | undefined) {
    this.#file = file
    this.#base = base
    this.#resolve = base === undefined ? undefined : urlResolver(base)
  }

  list({ format = 1, modules, packs }: Fields): Listing {
    if (format !== 1) {
      const isNewer = typeof format === 'number' && format > 1
      this.#refuse(isNewer ? 'unsupported-format' : 'invalid-catalog', { kind: 'other-format', value: format }, [
        'format',
      ])
    } else if (Array.isArray(modules)) this.#readList(modules, ['modules'])
    else this.#refuse('invalid-catalog', { kind: 'no-modules' }, [])
    if (Array.isArray(packs) && packs.length) {
      const ofCatalog: ListedPacks = { packs, base: this.#base }
      for (const { entry } of this.#listed) Object.assign(entry, { [listedPacks]: ofCatalog })
    }
    return { listed: this.#refused ? [] : this.#listed, problems: this.#problems, refused: this.#refused }
  }

  #readList(items: readonly unknown[], path: Path, group?: Fields): void {
    this.#count += items.length
    if (this.#count > maxEntries) this.#refuse('limit-exceeded', { kind: 'too-many-entries' }, path)
    else if (path.length > 2 * maxNesting + 1) this.#refuse('limit-exceeded', { kind: 'too-deep' }, path)
    for (let index = 0; index < items.length && !this.#refused; index++) {
      const item = items[index]
      const itemPath = group ? [...path, index] : ['modules', index]
      if (isRecord(item)) this.#readItem(item, itemPath, group)
      // `condition && entry` is how code leaves an entry out.
      else if (item !== false) this.#spoil({}, itemPath, { kind: 'no-object', value: item })
    }
  }

  #readItem(item: Fields, path: Path, group: Fields | undefined): void {
    const problems = this.#problems
    const firstOwn = problems.length
    if (!this.#applies(item, path)) return
    this.#checkFields(item, path)
    const fields = completed(item, group)
    if (isGroup(item)) {
      if (!Array.isArray(item.modules)) this.#spoil(item, path, { kind: 'no-members' }, 'modules')
      else if (problems.length === firstOwn) this.#readList(item.modules, [...path, 'modules'], fields)
      return
    }
    if (item.name === undefined) this.#spoil(item, path, { kind: 'no-name' })
    if (fields.entry === undefined && fields.module === undefined) this.#spoil(item, path, { kind: 'no-code' })
    if (problems.length === firstOwn && (fields.entry || fields.files)) this.#resolvePaths(item, path, fields)
    if (nameOf(item) === undefined) return
    const problem = problems[firstOwn]
    const entry = problem ? soundPartOf(item, fields.load) : fields
    entry.version ??= '0.0.0'
    entry.export ??= 'default'
    const place = { file: this.#file, path }
    this.#listed.push({ entry: entry as Entry, place, group, versioned: item.version !== undefined, problem })
  }

  /** Asks an item's `when`. If that fails, the item is listed, so that its failure shows. */
  #applies(item: Fields, path: Path): boolean {
    try {
      return typeof item.when === 'function' ? Boolean(synchronous(item.when())) : item.when !== false
    } catch (cause) {
      this.#spoil(item, path, { kind: 'when-failed', value: cause })
      return true
    }
  }

  #checkFields(item: Fields, path: Path): void {
    for (const field in item) {
      const value = item[field]
      if (value !== undefined && fieldTests.get(field)?.(value) === false) {
        this.#spoil(item, path, { kind: 'bad-field', value }, field)
      }
    }
  }

  #resolvePaths(item: Fields, path: Path, entry: Fields): void {
    try {
      if (this.#resolve) makeAbsolute(entry, this.#resolve)
    } catch {
      this.#spoil(item, path, { kind: 'bad-url' }, 'entry')
    }
  }

  #spoil(item: Fields, path: Path, fault: ItemFault, ...field: string[]): void {
    const place = { file: this.#file, path: [...path, ...field] }
    const facts = {
      code: 'invalid-entry',
      severity: 'error',
      module: nameOf(item),
      version: textIn(item.version),
    } as const
    this.#problems.push(found({ ...fault, isGroup: isGroup(item) }, place, facts))
  }

  #refuse(code: ErrorCode, fault: FileFault, path: Path): void {
    this.#problems.push(found(fault, { file: this.#file, path }, { code, severity: 'error' }))
    this.#refused = true
  }
}

/**
 * Checks the form of a catalog and flattens its groups. Never throws: a bad entry spoils only itself.
 * `file` is what messages call the catalog; relative URLs resolve against `base`, or stay as they are without one.
 */
export function listEntries(catalog: CatalogFile, file: string, base?: string): Listing {
  return new Lister(file, base).list(isRecord(catalog) ? catalog : {})
}

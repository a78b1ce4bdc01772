import { computed, type ReadonlySignal, untracked } from '@preact/signals-core'
import { type Contract, contract } from '../../scope/contract.js'
import { MarquetryError, quote } from '../../scope/error.js'
import type { Scope } from '../../scope/scope.js'
import type { Ask } from '../commands/ask.js'
import { type Home, homeOf } from '../commands/home.js'
import { groupBy, type Pooled, pool } from '../commands/pool.js'
import type { Registry } from '../commands/registry.js'
import { faultIn, keyOf, labelOfItem, segmentsOf } from './item-fields.js'
import type { MenuItem, MenuNode } from './menu.js'

/** One call of `Menus.add`. */
export interface Added {
  readonly item: MenuItem
  /** Stands for a command that has no name. */
  readonly key: string
  readonly scope: Scope
  readonly home: Home
  readonly ask: Ask
  readonly control: MenuNode['control']
}

/** An item as one module gives it, with what it adds laid over what it declares. */
export interface Contributed extends Partial<Pick<Added, 'scope' | 'home' | 'ask' | 'control'>> {
  readonly item: MenuItem
  readonly module: string | undefined
  readonly declared: Pooled<unknown> | undefined
}

/** A place in a menu, before any condition is asked. Several modules, or copies of a view, may fill one. */
export interface Branch {
  readonly key: string
  /** Its segment in a path, if it is a submenu. */
  readonly segment: string | undefined
  /** The segments that lead to it, its own too. */
  readonly path: readonly string[]
  readonly contributed: Contributed[]
  readonly children: Map<string, Branch>
  readonly parent?: Branch
}

/** The tree of all menus of the host that a scope is in. */
export const CurrentMenuTree: Contract<ReadonlySignal<Branch>> = /* @__PURE__ */ contract('marquetry.menu-tree')

function child(parent: Branch, key: string): Branch {
  const segment = key.startsWith('/') ? key.slice(1) : undefined
  if (!parent.children.has(key)) {
    const path = segment === undefined ? parent.path : [...parent.path, segment]
    parent.children.set(key, { key, segment, path, contributed: [], children: new Map(), parent })
  }
  return parent.children.get(key)!
}

const said = (item: object): object => Object.fromEntries(Object.entries(item).filter(([, is]) => is !== undefined))

/** Builds the tree from what is added and what is declared. It is worked out only when something reads it. */
export function menuTree(registry: Registry): ReadonlySignal<Branch> {
  const listed = pool<Added>(registry.hosts, 'menus')
  const refused = new WeakSet<object>()

  const declaredItem = ({ offer: { meta, name, order, module } }: Pooled<Added>): MenuItem | undefined => {
    // Conditions cannot be written in JSON, so whatever stands in their place is dropped.
    const item = { ...meta, name, order, when: undefined, checked: undefined } as unknown as MenuItem
    const fault = faultIn(item, true)
    if (!fault) return item
    const reason = `Module ${quote(module)} contributes ${labelOfItem(item)} ${fault}`
    if (!refused.has(meta)) untracked(() => registry.report(new MarquetryError('invalid-entry', reason, { module })))
    refused.add(meta)
    return undefined
  }

  return computed(() => {
    const root: Branch = { key: '', segment: '', path: [], contributed: [], children: new Map() }
    const branchOf = (item: MenuItem, key: string): Branch =>
      child(
        segmentsOf(item.path).reduce((parent, segment) => child(parent, `/${segment}`), root),
        keyOf(item) ?? key,
      )
    const hosts = new Set(listed.value.map(({ host }) => host))
    const homes = new Map([...hosts].map((host) => [host, homeOf(host)]))
    // Modules go by name, and declared items before added ones, so no order of loading or listing shows.
    const modules = groupBy(listed.value, ({ offer }) => [offer.module ?? ''])
    // Child hosts often run the same modules, and each lays what it adds over its own declarations.
    const inHosts = (name: string): Pooled<Added>[][] => [...groupBy(modules.get(name)!, ({ host }) => [host]).values()]
    for (const offers of [...modules.keys()].sort().flatMap(inHosts)) {
      const declarations = new Map<Branch, Contributed>()
      for (const declared of offers) {
        const item = !declared.value && declaredItem(declared)
        if (!item) continue
        const { module } = declared.offer
        const branch = branchOf(item, `declared ${module} ${declarations.size}`)
        const contributed = { item, module, declared, home: homes.get(declared.host)! }
        declarations.set(branch, contributed)
        branch.contributed.push(contributed)
      }
      for (const { offer, value } of offers) {
        if (!value) continue
        const branch = branchOf(value.item, value.key)
        const { contributed } = branch
        const under = declarations.get(branch)
        if (under && contributed.includes(under)) contributed.splice(contributed.indexOf(under), 1)
        const item = under ? { ...under.item, ...said(value.item) } : value.item
        contributed.push({ ...value, item, module: offer.module, declared: undefined })
      }
    }
    return root
  })
}

import type { Contract } from './contract.js'
import { MarquetryError, quote } from './error.js'
import { didYouMean } from './nearest.js'
import { Provider } from './provider.js'
import type { Scope } from './scope.js'
import type { ScopeNode } from './scope-node.js'

/** Providers in rings, from the asking scope outwards. A nearer ring shadows those beyond it. */
type Rings = Provider[][]

function childScopes(scope: ScopeNode | undefined, into: Set<ScopeNode>): Set<ScopeNode> {
  if (scope?.parent && !into.has(scope)) {
    into.add(scope)
    childScopes(scope.within, into)
    childScopes(scope.parent, into)
  }
  return into
}

/**
 * The providers of a contract that a scope can see: with `strict`, only from modules that it depends on.
 * `via` is the scope of another module whose factory is asking, and which still needs its own dependencies.
 */
export function ringsOf(id: string, asker: ScopeNode, strict: boolean, via?: ScopeNode): Rings {
  const { runtime } = asker
  const rings: Rings = []
  const scopes = childScopes(via, childScopes(asker, new Set()))
  for (const scope of [...scopes, via?.unit.root, asker.unit.root]) {
    const locals = scope?.locals?.get(id)
    if (locals) rings.push([...locals])
  }
  for (const scope of via ? [asker, via] : [asker]) {
    const { unit } = scope
    const ring: Provider[] = []
    for (const provider of scope.runtime.slots.get(id)?.providers ?? []) {
      const seen = !provider.hidden && (strict ? unit.reaches(provider.unit) : unit.notices(provider.unit))
      if (seen) ring.push(provider)
    }
    rings.push(ring)
  }
  return runtime.parent ? [...rings, ...ringsOf(id, runtime.parent, strict)] : rings
}

function inOrder(providers: Provider[]): Provider[] {
  return providers.sort((a, b) => (a.traits.order ?? 0) - (b.traits.order ?? 0) || a.unit.rank - b.unit.rank)
}

/** The providers that answer a request for one value: the nearest, unnamed before named, and defaults last. */
export function candidatesOf(rings: Rings, name: string | undefined): Provider[] {
  for (const anyName of name === undefined ? [false, true] : [false]) {
    for (const fallback of [false, true]) {
      for (const ring of rings) {
        const found = ring.filter(
          ({ traits }) => !traits.decorates && !traits.default === !fallback && (anyName || traits.name === name),
        )
        if (found.length) return inOrder(found)
      }
    }
  }
  return []
}

/** Every provider, in order, less the defaults that have yielded and the named ones that are shadowed. */
export function everyOf(rings: Rings): Provider[] {
  const taken = new Set<string | undefined>()
  const found = new Set<Provider>()
  for (const fallback of [false, true]) {
    for (const ring of rings) {
      const added = ring.filter(
        ({ traits }) =>
          !traits.decorates &&
          !traits.default === !fallback &&
          (!taken.has(traits.name) || (traits.name === undefined && !fallback)),
      )
      for (const provider of added) {
        found.add(provider)
        taken.add(provider.traits.name)
      }
    }
  }
  return inOrder([...found])
}

/** The decorators that apply for a scope, innermost first. */
export function decoratorsOf(id: string, asker: ScopeNode): Provider[] {
  return inOrder(
    ringsOf(id, asker, false)
      .flat()
      .filter((provider) => provider.traits.decorates),
  )
}

/** A provider with the same lifetime as `provider`, whose values the decorators have wrapped. */
export function decorated(provider: Provider, decorators: Provider[]): Provider {
  return decorators.reduce((inner, decorator) => {
    inner.decorated ??= new WeakMap()
    let outer = inner.decorated.get(decorator)
    if (!outer) {
      const { scope, id } = decorator
      const wrap = decorator.factory(scope) as (value: unknown, scope: Scope) => unknown
      const factory = (asker: Scope): unknown => wrap(scope.runtime.builder.resolve(inner, asker as ScopeNode), asker)
      // A wrapper often passes disposal through, and the inner value is not the decorator's to dispose.
      outer = new Provider(scope, id, factory, { lifetime: inner.lifetime, borrows: true, inner })
      inner.decorated.set(decorator, outer.endWith(inner).endWith(decorator))
    }
    return outer
  }, provider)
}

/** Why `get` has no single answer, and what to do about it. */
export function lookupError(
  { id, '~remedy': ownRemedy }: Contract<unknown, object>,
  name: string | undefined,
  asker: ScopeNode,
  found: Provider[],
): MarquetryError {
  const { runtime, unit, module } = asker
  const asked = `${unit.label} asked for ${runtime.builder.chain(id)}${name === undefined ? '' : ` named ${quote(name)}`}`
  const origins = (providers: Provider[]): string => providers.map((provider) => provider.origin).join(' and ')
  if (found.length) {
    const remedy = 'Ask by name or with all(), or make all but one a default.'
    return new MarquetryError('ambiguous-provider', `${asked}, which ${origins(found)} provide. ${remedy}`, { module })
  }
  const others = [...(runtime.slots.get(id)?.providers ?? [])].filter((provider) => !provider.traits.decorates)
  const open = others.filter(({ traits, hidden }) => !hidden && (name === undefined || traits.name === name))
  const declaring = runtime.catalog?.providing(id).filter((other) => other !== module) ?? []
  const [provider] = open.length ? open.map((other) => other.unit.module) : others.length ? [] : declaring
  if (provider !== undefined && module !== undefined && !unit.needs.some((need) => need.module === provider)) {
    const reason = `${asked}, which ${quote(provider)} provides. Add ${quote(provider)} to dependsOn in ${quote(module)}.`
    return new MarquetryError('undeclared-dependency', reason, { module })
  }
  const ids = [...runtime.slots].filter(([, slot]) => slot.providers.size).map(([other]) => other)
  const hint =
    provider !== undefined
      ? ` Module ${quote(provider)} would: it must be running, and provide it in start().`
      : others.length
        ? ` There is only ${others.map((other) => `${other.hidden ? 'a private one' : 'one'} from ${other.origin}`).join(', ')}.`
        : ownRemedy
          ? ` ${ownRemedy}`
          : didYouMean(id, ids) || ' Provide it, or use find() if it is optional.'
  return new MarquetryError('missing-provider', `${asked}, which nothing provides.${hint}`, { module })
}

import type { Builder } from './builder.js'
import { inOrder, layersOf } from './lookup.js'
import { type InnerScope, Provider } from './provider.js'
import type { Asker } from './runtime.js'
import type { Scope } from './scope.js'

type Wrap = (value: unknown, scope: Scope) => unknown

/** The decorators that apply for a scope, innermost first. */
export function decoratorsOf(id: string, asker: Asker): Provider[] {
  const providers = layersOf(id, asker, 'decorators').flat()
  return inOrder(providers.filter((provider) => provider.traits.decorates))
}

function decoratedBy(inner: Provider, decorator: Provider, builder: Builder): Provider {
  const known = inner.decorated?.get(decorator)
  if (known) return known
  const { scope, id } = decorator
  const wrap = decorator.factory(scope) as Wrap
  const factory = (asker: Scope): unknown => wrap(builder.resolve(inner, asker as InnerScope), asker)
  // A wrapper often passes disposal through, and the inner value is not the decorator's to dispose.
  const outer = new Provider(scope, id, factory, { lifetime: inner.lifetime, borrows: true, inner })
  inner.decorated ??= new WeakMap()
  inner.decorated.set(decorator, outer.endWith(inner).endWith(decorator))
  return outer
}

/** A provider with the same lifetime as `provider`, whose values the decorators have wrapped. */
export function decorated(provider: Provider, decorators: readonly Provider[], builder: Builder): Provider {
  return decorators.reduce((inner, decorator) => decoratedBy(inner, decorator, builder), provider)
}

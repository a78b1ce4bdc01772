import type { Provider } from './provider.js'
import type { Asker } from './runtime.js'

/** Providers in layers, from the asking scope outwards. A nearer layer shadows those beyond it. */
export type Layers = Provider[][]

/**
 * Whose providers count: only the dependencies', as for `get`, or every running module's, as for `find` and `all`.
 * `decorators` is the latter too, but passes over the public providers that are no decorators.
 */
export type Reach = 'dependencies' | 'running' | 'decorators'

/** Adds a child scope and the child scopes around it, nearest first. */
function addChildScopes(scope: Asker | undefined, into: Set<Asker>): void {
  if (!scope?.parent || into.has(scope)) return
  into.add(scope)
  addChildScopes(scope.within, into)
  addChildScopes(scope.parent, into)
}

function privateLayers(id: string, asker: Asker, factoryHome: Asker | undefined): Layers {
  const children = new Set<Asker>()
  addChildScopes(asker, children)
  addChildScopes(factoryHome, children)
  const layers: Layers = []
  for (const scope of [...children, factoryHome?.root, asker.root]) {
    const privates = scope?.privates?.get(id)
    if (privates) layers.push([...privates])
  }
  return layers
}

function publicLayer(id: string, { runtime, visibility }: Asker, reach: Reach): Provider[] {
  const layer: Provider[] = []
  const { registry } = runtime
  for (const provider of reach === 'decorators' ? registry.decoratorsOf(id) : registry.providersOf(id)) {
    if (provider.isPrivate) continue
    const other = provider.scope.visibility
    if (reach === 'dependencies' ? visibility.mayUse(other) : visibility.sees(other)) layer.push(provider)
  }
  return layer
}

/**
 * The providers of a contract that a scope can see: private ones, then its host's, then the parent hosts'.
 * If another module's factory is asking through the scope, `factoryHome` is the scope that provided that factory,
 * which still needs its own dependencies.
 */
export function layersOf(id: string, asker: Asker, reach: Reach, factoryHome?: Asker): Layers {
  const layers = privateLayers(id, asker, factoryHome)
  layers.push(publicLayer(id, asker, reach))
  if (factoryHome) layers.push(publicLayer(id, factoryHome, reach))
  const { parent } = asker.runtime
  return parent ? [...layers, ...layersOf(id, parent, reach)] : layers
}

/** Sorts providers by their `order`, and then by their modules' places in the catalog. */
export function inOrder(providers: Provider[]): Provider[] {
  const orderOf = (provider: Provider): number => provider.traits.order ?? 0
  return providers.sort((a, b) => orderOf(a) - orderOf(b) || a.scope.visibility.rank - b.scope.visibility.rank)
}

/** The layers as they are tried: all without their defaults, and then all with only those. Decorators are left out. */
function defaultsLast(layers: Layers): Layers {
  const only = (defaults: boolean): Layers =>
    layers.map((layer) => layer.filter(({ traits }) => !traits.decorates && Boolean(traits.default) === defaults))
  return [...only(false), ...only(true)]
}

/** The providers that answer a request for one value: the nearest, unnamed before named, and defaults last. */
export function candidatesOf(layers: Layers, name: string | undefined): Provider[] {
  const tried = defaultsLast(layers)
  for (const layer of tried) {
    const found = layer.filter(({ traits }) => traits.name === name)
    if (found.length) return inOrder(found)
  }
  if (name !== undefined) return []
  return inOrder(tried.find((layer) => layer.length) ?? [])
}

/** Every provider, in order, less the defaults that have yielded and the named ones that are shadowed. */
export function everyOf(layers: Layers): Provider[] {
  const takenNames = new Set<string | undefined>()
  const found = new Set<Provider>()
  const counts = ({ traits }: Provider): boolean =>
    !takenNames.has(traits.name) || (traits.name === undefined && !traits.default)
  for (const layer of defaultsLast(layers)) {
    for (const provider of layer.filter(counts)) {
      found.add(provider)
      takenNames.add(provider.traits.name)
    }
  }
  return inOrder([...found])
}

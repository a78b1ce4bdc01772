// Getting a built singleton, and building a graph of 13 transient objects from factories.
import { perCall } from './measure.js'

// One root needs three branches, and each branch three leaves. Dependencies come before their users.
const branches = [0, 1, 2].map((b) => ({ id: `branch${b}`, needs: [0, 1, 2].map((l) => `leaf${b}${l}`) }))
const graph = [
  ...branches.flatMap(({ needs }) => needs.map((id) => ({ id, needs: [] }))),
  ...branches,
  { id: 'root', needs: branches.map(({ id }) => id) },
]
const leaf = () => ({ leaf: true })
const node = (a, b, c) => ({ a, b, c })

/** Each registers the graph with one lifetime, and gives a function that gets its root. */
const containers = {
  async marquetry(singleton) {
    const { contract, createHost } = await import('../../dist/index.node.js')
    const host = createHost()
    const keys = Object.fromEntries(graph.map(({ id }) => [id, contract(id)]))
    for (const { id, needs } of graph) {
      const [a, b, c] = needs.map((need) => keys[need])
      const factory = a ? (scope) => node(scope.get(a), scope.get(b), scope.get(c)) : leaf
      host.provide(keys[id], factory, { lifetime: singleton ? 'singleton' : 'transient' })
    }
    const { root } = keys
    return () => host.get(root)
  },

  async 'typed-inject'(singleton) {
    const { createInjector, Scope } = await import('typed-inject')
    let injector = createInjector()
    for (const { id, needs } of graph) {
      const factory = Object.assign(needs.length ? (a, b, c) => node(a, b, c) : () => leaf(), { inject: needs })
      injector = injector.provideFactory(id, factory, singleton ? Scope.Singleton : Scope.Transient)
    }
    return () => injector.resolve('root')
  },

  async inversify(singleton) {
    const { Container } = await import('inversify')
    const container = new Container()
    for (const { id, needs } of graph) {
      const binding = container.bind(id).toResolvedValue(needs.length ? node : leaf, needs)
      if (singleton) binding.inSingletonScope()
      else binding.inTransientScope()
    }
    return () => container.get('root')
  },

  async awilix(singleton) {
    const { asFunction, createContainer } = await import('awilix')
    const container = createContainer()
    for (const { id, needs } of graph) {
      const [a, b, c] = needs
      const factory = asFunction(a ? (cradle) => node(cradle[a], cradle[b], cradle[c]) : leaf)
      container.register(id, singleton ? factory.singleton() : factory.transient())
    }
    return () => container.resolve('root')
  },

  async tsyringe(singleton) {
    await import('reflect-metadata')
    const { container, instanceCachingFactory } = await import('tsyringe')
    for (const { id, needs } of graph) {
      const [a, b, c] = needs
      const factory = a ? (from) => node(from.resolve(a), from.resolve(b), from.resolve(c)) : leaf
      container.register(id, { useFactory: singleton ? instanceCachingFactory(factory) : factory })
    }
    return () => container.resolve('root')
  },

  async 'by hand'() {
    const branch = () => node(leaf(), leaf(), leaf())
    return () => node(branch(), branch(), branch())
  },
}

export async function singleton(name) {
  const get = await containers[name](true)
  return perCall(get, (root) => root === get() && root.c.c.leaf, 500_000)
}

export async function transient(name) {
  const get = await containers[name](false)
  return perCall(get, (root) => root.c.c !== get().c.c && root.c.c.leaf, 30_000)
}

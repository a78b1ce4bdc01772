// Registering and starting many in-memory modules, each with one service that is built from two others.
import { once, perCallAsync } from './measure.js'

/** The modules that module `i` depends on: a shallow tree, or one chain as long as the catalog. */
const shapes = {
  tree: (i) => (i < 2 ? [] : [i >> 1, (i >> 1) - 1]),
  chain: (i) => (i < 2 ? [] : [i - 1, i - 2]),
}

async function catalogOf(count, shape) {
  const { contract } = await import('../../dist/index.node.js')
  const contracts = Array.from({ length: count }, (_, i) => contract(`service.${i}`))
  const catalog = contracts.map((own, i) => {
    const needs = shapes[shape](i)
    const start = (ctx) => {
      ctx.provideValue(own, { i, uses: needs.map((need) => ctx.get(contracts[need])) })
    }
    return { name: `m${i}`, dependsOn: needs.map((need) => `m${need}`), module: { start } }
  })
  return { catalog, last: contracts.at(-1) }
}

export async function marquetry(count, shape) {
  const { createHost } = await import('../../dist/index.node.js')
  const { catalog, last } = await catalogOf(count, shape)
  const work = async () => {
    const host = createHost({ catalog })
    await host.start()
    return host
  }
  return once(work, (host) => host.get(last).uses.length === 2)
}

export async function lumino(count, shape) {
  const { PluginRegistry, Token } = await import('@lumino/coreutils')
  const tokens = Array.from({ length: count }, (_, i) => new Token(`service.${i}`))
  const plugins = tokens.map((provides, i) => ({
    id: `m${i}`,
    autoStart: true,
    provides,
    requires: shapes[shape](i).map((need) => tokens[need]),
    activate: (_app, ...uses) => ({ i, uses }),
  }))
  const work = async () => {
    const registry = new PluginRegistry()
    registry.registerPlugins(plugins)
    await registry.activatePlugins('startUp')
    return registry
  }
  return once(work, async (registry) => (await registry.resolveRequiredService(tokens.at(-1))).uses.length === 2)
}

/** Replaces the last module, on which none depends, again and again. */
export async function replaceLeaf(count) {
  const { createHost } = await import('../../dist/index.node.js')
  const { catalog } = await catalogOf(count, 'tree')
  const host = createHost({ catalog })
  const leaf = catalog.at(-1)
  let patch = 0
  await host.start()
  const replace = () => host.replace({ ...leaf, version: `1.0.${++patch}` })
  return perCallAsync(replace, () => host.status(leaf.name).version === `1.0.${patch}`, 300)
}

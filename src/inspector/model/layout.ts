import type { ModuleStatus } from '../../index.js'

/** A module's place in the drawing of the graph. */
export interface Cell {
  readonly module: ModuleStatus
  /** The length of the longest chain of dependencies behind it. */
  readonly depth: number
  readonly column: number
  readonly row: number
}

function layersOf(modules: readonly ModuleStatus[]): ModuleStatus[][] {
  const left = new Map(modules.map((module) => [module.name, module]))
  const layers: ModuleStatus[][] = []
  while (left.size) {
    const ready = [...left.values()].filter(({ dependsOn }) => !dependsOn.some((name) => left.has(name)))
    // Only cycles, and what depends on them, are left. Cutting them anywhere lets the rest fall into layers.
    const layer = ready.length ? ready : [...left.values()].slice(0, 1)
    for (const { name } of layer) left.delete(name)
    layers.push(layer)
  }
  return layers
}

/**
 * Puts each module to the right of its dependencies, and as near to their height as it can. A layer with more than
 * `rows` modules takes several columns. States play no part, so nothing moves as modules start and stop.
 */
export function layout(modules: readonly ModuleStatus[], rows: number): Map<string, Cell> {
  const cells = new Map<string, Cell>()
  let first = 0
  for (const [depth, layer] of layersOf(modules).entries()) {
    const columns = Math.ceil(layer.length / rows)
    const wishes = layer.map((module) => {
      const above = module.dependsOn.flatMap((name) => cells.get(name)?.row ?? [])
      return { module, wish: above.reduce((sum, row) => sum + row, 0) / (above.length || 1) }
    })
    let last = -1
    for (const [index, { module, wish }] of wishes.sort((a, b) => a.wish - b.wish).entries()) {
      const lowest = rows - (layer.length - index)
      last = columns > 1 ? Math.floor(index / columns) : Math.min(Math.max(last + 1, Math.round(wish)), lowest)
      cells.set(module.name, { module, depth, column: first + (index % columns), row: last })
    }
    first += columns
  }
  return cells
}

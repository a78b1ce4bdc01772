// Of a long cycle only the two ends are given, or many long ones would not fit in memory.
const ends = 20
const gap = '…'

/**
 * Finds enough cycles that every ring in the graph has a member in one of them. Each is a list of names
 * that ends where it began. It walks without recursion, since a chain may be as long as the catalog.
 */
export function findCycles(graph: ReadonlyMap<string, { readonly needs: readonly string[] }>): string[][] {
  const cycles: string[][] = []
  const inCycle = new Set<string>()
  /** Where a name stands in the path, or -1 once it is done with. */
  const depth = new Map<string, number>()
  const path: string[] = []
  const next: number[] = []
  const enter = (name: string): void => {
    depth.set(name, path.push(name) - 1)
    next.push(0)
  }
  for (const root of graph.keys()) {
    if (!depth.has(root)) enter(root)
    while (path.length) {
      const top = path.length - 1
      const name = path[top]!
      const need = graph.get(name)?.needs[next[top]!++]
      if (need === undefined) {
        depth.set(name, -1)
        path.pop()
        next.pop()
      } else if (!depth.has(need)) enter(need)
      else if (depth.get(need)! >= 0 && !inCycle.has(name) && !inCycle.has(need)) {
        const from = depth.get(need)!
        const long = top - from > 2 * ends
        const cycle = [
          ...(long ? [...path.slice(from, from + ends), gap, ...path.slice(-ends)] : path.slice(from)),
          need,
        ]
        for (const member of cycle) inCycle.add(member)
        cycles.push(cycle)
      }
    }
  }
  return cycles
}

import type { ModuleStatus } from '../../index.js'

/** The modules of a catalog at one moment, with their dependencies in both directions. */
export class Graph {
  readonly modules: readonly ModuleStatus[]
  readonly #byName: ReadonlyMap<string, ModuleStatus>
  readonly #dependents = new Map<string, ModuleStatus[]>()

  constructor(modules: readonly ModuleStatus[]) {
    this.modules = modules
    this.#byName = new Map(modules.map((module) => [module.name, module]))
    for (const module of modules) {
      for (const name of module.dependsOn) {
        if (!this.#dependents.get(name)?.push(module)) this.#dependents.set(name, [module])
      }
    }
  }

  get(name: string | undefined): ModuleStatus | undefined {
    return name === undefined ? undefined : this.#byName.get(name)
  }

  readonly dependencies = ({ dependsOn }: ModuleStatus): readonly ModuleStatus[] =>
    dependsOn.flatMap((name) => this.get(name) ?? [])

  readonly dependents = ({ name }: ModuleStatus): readonly ModuleStatus[] => this.#dependents.get(name) ?? []
}

/** All that `next` leads to from a module, nearest first and without the module itself. Cycles do no harm. */
export function reach(from: ModuleStatus, next: (module: ModuleStatus) => readonly ModuleStatus[]): ModuleStatus[] {
  const found = new Set([from])
  for (const module of found) for (const other of next(module)) found.add(other)
  return [...found].slice(1)
}

import type { MarquetryError, ModuleStatus } from '../../index.js'
import { type Graph, reach } from './graph.js'
import { arrivalOf } from './timeline.js'

/** One reason why a module is not running. */
export interface Cause {
  /** The module where the trouble begins. */
  readonly root: ModuleStatus
  /** What is the matter with it. */
  readonly reason: string
  /** The modules that it holds back on the way to the one that was asked about, which is last. */
  readonly path: readonly ModuleStatus[]
}

const isCasualty = ({ error }: ModuleStatus): boolean => error?.code === 'dependency-failed'

/** The dependencies that may stand in a module's way. A module with a fault of its own has none. */
function blockers(module: ModuleStatus, graph: Graph): ModuleStatus[] {
  const mayWait = module.state === 'loading' || module.state === 'idle' || isCasualty(module)
  return mayWait ? graph.dependencies(module).filter(({ state }) => state !== 'running') : []
}

function reasonOf(module: ModuleStatus, replacing: readonly string[]): string {
  const { state, error, entry, timings, progress } = module
  if (replacing.includes(module.name))
    return 'It is stopped while an exclusive module is replaced, and will start again.'
  if (error && isCasualty(module)) {
    const { module: culprit, reason } = error.cause as MarquetryError
    return `It gave up when "${culprit}" failed, and has not been tried since. That failure was: ${reason}`
  }
  if (error) return error.reason
  if (state === 'starting') return 'Its start() has been called, and has not finished.'
  if (state === 'stopping') return 'Its clean-up is under way.'
  if (state === 'loading') {
    if (arrivalOf(module) !== undefined) return 'Its code is there, and it waits for its turn to start.'
    const total = progress.total === undefined ? '' : ` of ${progress.total.toLocaleString('en')}`
    return `Its code is being downloaded: ${progress.loaded.toLocaleString('en')}${total} bytes so far.`
  }
  if (timings.stopped !== undefined) return 'It was unloaded, by itself or along with a module that it depends on.'
  if (entry.load === 'on-demand') return 'It is on demand, and nothing has asked for it yet.'
  return 'It is a start-up module, but the host has not started, or it was unloaded after a failure.'
}

/** Why a module is not running, failures first. Each cause leads from its root to the module. */
export function explain(module: ModuleStatus, graph: Graph, replacing: readonly string[]): Cause[] {
  if (module.state === 'running') return []
  const holdsBack = new Map<ModuleStatus, ModuleStatus | undefined>([[module, undefined]])
  for (const each of holdsBack.keys()) {
    for (const blocker of blockers(each, graph)) if (!holdsBack.has(blocker)) holdsBack.set(blocker, each)
  }
  const isRoot = (each: ModuleStatus): boolean => {
    if (each.state === 'loading') return arrivalOf(each) === undefined || !blockers(each, graph).length
    // A dependency that is merely idle is no cause: a load takes it along.
    return each.state !== 'idle' && !isCasualty(each)
  }
  const roots = [...holdsBack.keys()].filter(isRoot)
  roots.sort((a, b) => Number(!a.error) - Number(!b.error))
  // A module that is idle stays so whatever becomes of its dependencies, and so does one that has given up.
  if (module.state === 'idle' || (!roots[0]?.error && isCasualty(module)) || !roots.length) roots.push(module)
  return roots.map((root) => {
    const path: ModuleStatus[] = []
    for (let next = holdsBack.get(root); next; next = holdsBack.get(next)) path.push(next)
    return { root, reason: reasonOf(root, replacing), path }
  })
}

/** The modules that have failed because this one did. */
export function casualtiesOf(module: ModuleStatus, graph: Graph): ModuleStatus[] {
  return reach(module, (each) => graph.dependents(each).filter(isCasualty))
}

/** The modules that have failed by a fault of their own, those that hold back the most first. */
export function rootFailures(graph: Graph): { module: ModuleStatus; casualties: number }[] {
  return graph.modules
    .filter((module) => module.error && !isCasualty(module))
    .map((module) => ({ module, casualties: casualtiesOf(module, graph).length }))
    .sort((a, b) => b.casualties - a.casualties)
}

import type { Entry } from '../../catalog/entry.js'
import type { PlannedModule } from '../../catalog/plan.js'
import { errorOf } from '../../catalog/problem.js'
import type { MarquetryError } from '../../scope/error.js'
import type { ModuleDefinition } from '../module.js'
import type { ModuleState, ModuleStatus } from '../status.js'
import type { ModuleRun } from './module-run.js'

/** What the host knows of one name in its catalog. Only the module list writes to it. */
export interface ModuleRecord {
  planned: PlannedModule
  /** The latest run that is not hidden. */
  run: ModuleRun | undefined
  /** The code that last ran for this entry, so that the same entry always means the same code. */
  code: ModuleDefinition | undefined
  /** Made when somebody asks, and dropped at each change. */
  status: ModuleStatus | undefined
}

/** The bytes that a module needs to start, if its entry has the size of every such file. */
function sizeOf({ files }: Entry): number | undefined {
  if (!files) return undefined
  const needed = Object.values(files).filter((file) => !file.lazy)
  if (needed.some((file) => file.size === undefined)) return undefined
  return needed.reduce((sum, file) => sum + file.size!, 0)
}

function errorIn({ planned, run }: ModuleRecord): MarquetryError | undefined {
  if (run) return run.state === 'failed' ? run.error : undefined
  return planned.problem && errorOf(planned.problem)
}

/** A module that has no run is idle, unless the catalog keeps it from loading. */
export function stateOf({ planned, run }: ModuleRecord): ModuleState {
  return run?.state ?? (planned.problem ? 'failed' : 'idle')
}

/** Whether it is a start-up module that is loading or starting. */
export function isOnItsWay({ planned, run }: ModuleRecord): boolean {
  return planned.listed.entry.load === 'startup' && (run?.state === 'loading' || run?.state === 'starting')
}

/** A record as the host's users see it. */
export function statusOf(record: ModuleRecord): ModuleStatus {
  const { planned, run } = record
  const { entry } = planned.listed
  return {
    name: entry.name,
    version: entry.version,
    state: stateOf(record),
    error: errorIn(record),
    entry,
    dependsOn: planned.needs,
    progress: run?.progress ?? { loaded: 0, total: sizeOf(entry) },
    timings: { ...run?.timings },
  }
}

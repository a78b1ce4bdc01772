import type { ModuleStatus } from '../../index.js'

/** The phases of a load, in order. */
export const phases = ['download', 'waiting', 'start'] as const

/** One module's latest load. */
export interface Load {
  readonly module: ModuleStatus
  readonly from: number
  readonly to: number
  /** How long each phase took, or has taken so far. One that was never reached is missing. */
  readonly durations: Readonly<Partial<Record<(typeof phases)[number], number>>>
}

/** Loads that overlap or follow closely, and so can share a time axis. */
export interface Burst {
  readonly from: number
  to: number
  readonly loads: Load[]
}

/** A pause of this many milliseconds ends a burst. */
const pause = 250

/** When a module's code was there. Code that its entry holds was there from the outset. */
export function arrivalOf({ entry, timings }: ModuleStatus): number | undefined {
  return typeof entry.module === 'object' ? timings.requested : timings.downloaded
}

/** A module's latest load, if it has had one. */
export function loadOf(module: ModuleStatus, now: number): Load | undefined {
  const { requested, starting, running, stopped } = module.timings
  if (requested === undefined) return undefined
  const to = running ?? stopped ?? now
  const marks = [requested, arrivalOf(module), starting].filter((mark) => mark !== undefined)
  const durations = Object.fromEntries(marks.map((mark, index) => [phases[index], (marks[index + 1] ?? to) - mark]))
  return { module, from: requested, to, durations }
}

/** All loads, in bursts: on one axis, a module that is loaded minutes later would squeeze the start-up to a line. */
export function burstsOf(modules: readonly ModuleStatus[], now: number): Burst[] {
  const bursts: Burst[] = []
  const loads = modules.flatMap((module) => loadOf(module, now) ?? []).sort((a, b) => a.from - b.from)
  for (const load of loads) {
    const burst = bursts.at(-1)
    if (burst && load.from <= burst.to + pause) {
      burst.loads.push(load)
      burst.to = Math.max(burst.to, load.to)
    } else bursts.push({ from: load.from, to: load.to, loads: [load] })
  }
  for (const burst of bursts) burst.loads.sort((a, b) => a.to - b.to)
  return bursts
}

/** A duration in milliseconds, as short text. */
export function timeText(time: number): string {
  return time >= 1000 ? `${(time / 1000).toFixed(2)} s` : `${time.toFixed(time < 10 && time % 1 ? 1 : 0)} ms`
}

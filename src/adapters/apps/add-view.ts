import type { ModuleContext } from '../../host/module.js'
import { MarquetryError } from '../../scope/error.js'
import { deadline } from '../../scope/time-limit.js'
import { Regions } from '../../ui/regions/region.js'
import type { View } from '../../ui/regions/view.js'
import type { AppFields } from './app-fields.js'

/** Registers an application as a view, so that it opens, fails, retries and closes as any view does. */
export function addView(ctx: ModuleContext, fields: AppFields, mount: View['mount']): void {
  const { view: name, region, title = ctx.module, order, keepAlive } = fields
  ctx.get(Regions).add({ name, region, title, order, keepAlive, passive: false, mount })
}

/** Waits for an application, but not past its time limit or `signal`. `late` says what did not happen. */
export function inTime<T>(work: Promise<T>, fields: AppFields, signal: AbortSignal, late: string): Promise<T> {
  const { timeout = 15_000 } = fields
  return new Promise((resolve, reject) => {
    const reason = `after ${timeout} ms, ${late}, or raise "app.timeout".`
    const cancel = deadline(timeout, () => reject(new MarquetryError('timeout', reason)))
    signal.addEventListener('abort', cancel)
    work.then(resolve, reject).then(cancel)
  })
}

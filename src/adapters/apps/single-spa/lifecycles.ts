import type { Props } from '../mount-with-props.js'

type Step = (props: Props) => unknown

/** What a single-spa application or parcel exports. Each is a function, or a list of them that run in turn. */
export type Lifecycles = Partial<Record<'bootstrap' | 'mount' | 'update' | 'unmount' | 'unload', Step | Step[]>>

/** Throws unless a value has the lifecycles that single-spa requires. */
export function asLifecycles(value: unknown): Lifecycles {
  for (const name of ['mount', 'unmount'] as const) {
    const steps = [(value as Lifecycles | undefined)?.[name]].flat()
    if (!steps.every((step) => typeof step === 'function')) {
      throw new Error(`it has no ${name} function, which single-spa requires. Export its lifecycles.`)
    }
  }
  return value as Lifecycles
}

/** Runs one lifecycle, if there is such. */
export async function runLifecycle(lifecycles: Lifecycles, name: keyof Lifecycles, props: Props): Promise<void> {
  for (const step of [lifecycles[name] ?? []].flat()) await step(props)
}

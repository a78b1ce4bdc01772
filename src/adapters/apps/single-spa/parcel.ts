import type { Props } from '../mount-with-props.js'
import { asLifecycles, type Lifecycles, runLifecycle } from './lifecycles.js'

/** The object that single-spa's `mountParcel` returns. */
export interface Parcel {
  mount(): Promise<null>
  unmount(): Promise<null>
  update?(props: Props): Promise<null>
  getStatus(): string
  readonly loadPromise: Promise<null>
  readonly bootstrapPromise: Promise<null>
  readonly mountPromise: Promise<null>
  readonly unmountPromise: Promise<null>
}

/** The parcels that one application or parcel has mounted, which end with it. */
export class Parcels {
  readonly #open = new Set<Parcel>()
  readonly #name: () => string

  /** `name` gives each parcel a name of its own, by which helpers such as single-spa-react tell copies apart. */
  constructor(name: () => string) {
    this.#name = name
  }

  /** The `mountParcel` prop. Calls on the parcel run one after another, however they overlap. */
  readonly mountParcel = (config: unknown, given: Props): Parcel => {
    if (!given?.domElement) throw new Error('mountParcel needs a "domElement" among its props.')
    const inner = new Parcels(this.#name)
    const own = { name: this.#name(), mountParcel: inner.mountParcel, unmountSelf: () => parcel.unmount() }
    let props = { ...own, ...given }
    let status = 'LOADING_SOURCE_CODE'
    let lifecycles: Lifecycles = {}
    let unmounted!: (result: null) => void
    let queue: Promise<unknown> = Promise.resolve()

    const step = (from: string, during: string, to: string, work: () => Promise<unknown>): Promise<null> => {
      const done = queue.then(async () => {
        if (status !== from) return null
        status = during
        await work().catch((error) => {
          status = 'SKIP_BECAUSE_BROKEN'
          throw error
        })
        status = to
        return null
      })
      queue = done.catch(() => {})
      return done
    }
    const takeDown = async (): Promise<void> => {
      try {
        await inner.unmountAll()
      } finally {
        await runLifecycle(lifecycles, 'unmount', props)
      }
    }
    const mount = (): Promise<null> => {
      this.#open.add(parcel)
      return step('NOT_MOUNTED', 'MOUNTING', 'MOUNTED', () =>
        // As in single-spa, what failed to mount gets the chance to clear away what it had drawn.
        runLifecycle(lifecycles, 'mount', props).catch((error) => takeDown().finally(() => Promise.reject(error))),
      )
    }
    const update = (next: Props): Promise<null> =>
      step('MOUNTED', 'UPDATING', 'MOUNTED', () => {
        props = { ...own, domElement: given.domElement, ...next } as typeof props
        return runLifecycle(lifecycles, 'update', props)
      })

    const loadPromise = step(status, status, 'NOT_BOOTSTRAPPED', async () => {
      lifecycles = asLifecycles(typeof config === 'function' ? await config() : config)
      if (lifecycles.update) parcel.update = update
    })
    const bootstrapped = step('NOT_BOOTSTRAPPED', 'BOOTSTRAPPING', 'NOT_MOUNTED', () =>
      runLifecycle(lifecycles, 'bootstrap', props),
    )
    const bootstrapPromise = loadPromise.then(() => bootstrapped)
    let mounted!: Promise<null>
    const parcel: Parcel = {
      mount,
      unmount: () =>
        step('MOUNTED', 'UNMOUNTING', 'NOT_MOUNTED', () => takeDown().then(() => unmounted(null))).finally(() => {
          if (status !== 'MOUNTING') this.#open.delete(parcel)
        }),
      getStatus: () => status,
      loadPromise,
      bootstrapPromise,
      mountPromise: bootstrapPromise.then(() => mounted),
      unmountPromise: new Promise((resolve) => {
        unmounted = resolve
      }),
    }
    mounted = mount()
    return parcel
  }

  /** Unmounts them all, and then throws the first failure if there was one. */
  async unmountAll(): Promise<void> {
    const results = await Promise.allSettled([...this.#open].map((parcel) => parcel.unmount()))
    for (const result of results) if (result.status === 'rejected') throw result.reason
  }
}

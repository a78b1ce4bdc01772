import { type App, type Component, createApp, h, Suspense } from 'vue'
import { ErrorHandler } from '../../host/services.js'
import { failure } from '../../scope/error.js'
import type { Scope } from '../../scope/scope.js'
import { CurrentView } from '../../ui/regions/view.js'
import { useValue } from './composables.js'
import { scopePlugin } from './context.js'

/** Options of {@link vue}. */
export interface VueOptions {
  /** Runs before each copy of the view is mounted, to give its app plug-ins. */
  setup?(app: App, scope: Scope): void
}

/** What Vue says of an error in an event handler, in development and in production. */
const inHandler = /event handler|#runtime-[56]$/

/** Props that a component does not declare would end up as attributes of its element. */
function declared(component: Component, props: Record<string, unknown>): Record<string, unknown> {
  const { props: wanted = [] } = component as { props?: object }
  const names = Array.isArray(wanted) ? wanted : Object.keys(wanted)
  return Object.fromEntries(Object.entries(props).filter(([name]) => names.includes(name)))
}

/**
 * Makes a component the `mount` of a view or a dialog: `regions.add({ name: 'orders', mount: vue(Orders) })`.
 * It gets the props `params` and `model` if it declares them. The view is ready once an async `setup` is done.
 */
export function vue(component: Component, options?: VueOptions): (element: HTMLElement, scope: Scope) => Promise<void> {
  return (element, scope) =>
    new Promise((resolve, reject) => {
      const view = scope.get(CurrentView)
      const report = scope.get(ErrorHandler)
      let ready = false
      // Hooks that run as the view is mounted come after this event, and may yet throw.
      const onResolve = (): void =>
        queueMicrotask(() => {
          ready = true
          resolve()
        })
      const app = createApp({
        setup() {
          const params = useValue(view.params)
          const content = (): unknown => h(component, declared(component, { params: params.value, model: view.model }))
          return () => h(Suspense, { onResolve }, { default: content })
        },
      })
      app.config.errorHandler = (error, _instance, where) => {
        // A click that fails leaves the view sound, and the user's work in it.
        if (inHandler.test(where)) report(failure('handler-failed', 'A Vue event handler threw', error, scope.module))
        else if (scope.signal.aborted) report(failure('cleanup-failed', 'A Vue view threw', error, scope.module))
        else if (ready) queueMicrotask(() => view.fail(error))
        else reject(error)
      }
      app.use(scopePlugin(scope))
      options?.setup?.(app, scope)
      app.mount(element)
      scope.own(() => app.unmount())
    })
}

import { type InjectionKey, inject, type Plugin } from 'vue'
import { MarquetryError } from '../../scope/error.js'
import type { Scope } from '../../scope/scope.js'

const key = /* @__PURE__ */ Symbol.for('marquetry.scope') as InjectionKey<Scope>

/** A plug-in that gives the composables a scope, in an app that is not a view: a shell in Vue, or a test. */
export function scopePlugin(scope: Scope): Plugin {
  return { install: (app) => void app.provide(key, scope) }
}

/** The scope around a component, if there is one. */
export function useOptionalScope(): Scope | undefined {
  return inject(key, undefined)
}

/** The scope of the view that the component is in. */
export function useScope(): Scope {
  const scope = useOptionalScope()
  if (scope) return scope
  const reason =
    'A Marquetry composable has no scope. Call it in setup(), and mount the component with vue() or use scopePlugin().'
  throw new MarquetryError('invalid-argument', reason)
}

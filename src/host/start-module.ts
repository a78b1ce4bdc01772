import type { StandardSchemaV1 } from '@standard-schema/spec'
import { isRecord } from '../catalog/fields.js'
import { MarquetryError } from '../scope/error.js'
import { isThenable } from '../scope/thenable.js'
import type { Extension } from './host.js'
import type { ModuleDefinition } from './module.js'
import type { ModuleScope } from './module-scope.js'

/** Calls a module's `start` in its scope. It returns a promise only if something on the way is async. */
export type Starter = (definition: ModuleDefinition, scope: ModuleScope) => unknown

function checked(result: StandardSchemaV1.Result<unknown>): unknown {
  if (!result.issues) return result.value
  const issues = result.issues.map(({ message, path = [] }) => {
    const keys = path.map((step) => String(typeof step === 'object' ? step.key : step))
    return `${['config', ...keys].join('.')}: ${message}`
  })
  throw new MarquetryError('invalid-config', `${issues.join('; ')}. Correct it in the entry, or in the host's config.`)
}

/** Makes the function that works out a module's config, and starts the module inside the extensions' wrappers. */
export function createStarter(
  extensions: readonly Extension[],
  overrides: Readonly<Record<string, unknown>> = {},
): Starter {
  const wrappers = extensions.filter((extension) => extension.wrapStart)
  return (definition, scope) => {
    const { name, config: own = {} } = scope.entry
    const override = Object.hasOwn(overrides, name) ? overrides[name] : undefined
    const given = isRecord(own) && isRecord(override) ? { ...own, ...override } : (override ?? own)
    // A wrapper or an async schema can outlast the attempt.
    const start = (): unknown => scope.closed || definition.start(scope)
    const proceed = (config: unknown): unknown => {
      scope.config = config
      return wrappers.reduceRight(
        (inner, wrapper) => async () => {
          let started: Promise<void> | undefined
          await wrapper.wrapStart!(() => {
            started ??= (async () => void (await inner()))()
            started.catch(() => {})
            return started
          }, scope)
          if (!started) throw new Error('wrapStart did not call start().')
          // A wrapper that swallows the error must not leave a half-started module running.
          await started
        },
        start,
      )()
    }
    const result = definition.config?.['~standard']?.validate(given)
    if (!result) return proceed(given)
    return isThenable(result) ? result.then((settled) => proceed(checked(settled))) : proceed(checked(result))
  }
}

import { createHost, type HostOptions, type MarquetryError } from 'marquetry'
import { onTestFinished } from 'vitest'

/** A host that is disposed when the test ends, with what it has reported. */
export function testHost(options: HostOptions = {}) {
  const errors: MarquetryError[] = []
  const warnings: string[] = []
  const logger = { debug() {}, info() {}, warn: (text) => warnings.push(text), error: (error) => errors.push(error) }
  const host = createHost({ logger, ...options })
  onTestFinished(() => host.dispose())
  const states = () => Object.fromEntries(host.modules.value.map(({ name, state }) => [name, state]))
  return { host, errors, warnings, states }
}

/** An entry in code. */
export const entry = (name: string, start: (ctx) => unknown = () => {}, fields = {}) => ({
  name,
  module: { start },
  ...fields,
})

/** A promise that the test settles. */
export function gate<T = void>() {
  let open!: (value: T) => void
  let fail!: (error: unknown) => void
  const promise = new Promise<T>((resolve, reject) => {
    open = resolve
    fail = reject
  })
  return { promise, open, fail }
}

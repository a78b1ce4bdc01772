import type { Release } from '../../scope/scope.js'
import type { OpenView, ViewHooks } from '../../ui/regions/view.js'

/** Gives a view hooks that call the latest of a component's, which are made anew at each render. */
export function forwardHooks(view: OpenView, latest: () => ViewHooks): Release {
  const forward =
    (name: keyof ViewHooks) =>
    (...details: unknown[]): unknown =>
      (latest()[name] as ((...details: unknown[]) => unknown) | undefined)?.(...details)
  const names = Object.keys(latest()) as (keyof ViewHooks)[]
  return view.addHooks(Object.fromEntries(names.map((name) => [name, forward(name)])))
}

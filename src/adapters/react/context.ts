import { type Context, createContext, createElement, type ReactElement, type ReactNode, useContext } from 'react'
import { MarquetryError } from '../../scope/error.js'
import type { Scope } from '../../scope/scope.js'

const ScopeContext: Context<Scope | undefined> = /* @__PURE__ */ createContext<Scope | undefined>(undefined)

/** The props of {@link ScopeProvider}. */
export interface ScopeProviderProps {
  /** The scope that the hooks inside it use. */
  readonly scope: Scope
  /** The components that get it. */
  readonly children?: ReactNode
}

/** Gives the hooks a scope, in a tree that is not a view: a shell that is written in React, or a test. */
export function ScopeProvider({ scope, children }: ScopeProviderProps): ReactElement {
  return createElement(ScopeContext.Provider, { value: scope }, children)
}

/** The scope around a component, if there is one. */
export function useOptionalScope(): Scope | undefined {
  return useContext(ScopeContext)
}

/** The scope of the view that the component is in. */
export function useScope(): Scope {
  const scope = useOptionalScope()
  if (scope) return scope
  const reason = 'A Marquetry hook has no scope. Mount the component with react(), or put it in a <ScopeProvider>.'
  throw new MarquetryError('invalid-argument', reason)
}

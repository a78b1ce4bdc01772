import type { AnyNode } from 'acorn'
import { greeting } from '../../web/handshake.js'
import type { Script } from './read-script.js'

/** How a built module's entry begins, if it has a runtime: see `build/module/entry-prelude.ts`. */
const prelude = 'const __marquetry_link__=body=>(()=>{'

/**
 * The expression that makes a built module's runtime. It uses none of the script's variables, and most modules have
 * the very same, so a pack holds it once.
 */
export function findRuntime({ text, program }: Script): AnyNode | undefined {
  const [first] = program.body
  if (!text.startsWith(prelude) || first?.type !== 'VariableDeclaration') return undefined
  const link = first.declarations[0]?.init
  const call = link?.type === 'ArrowFunctionExpression' ? link.body : undefined
  return call?.type === 'CallExpression' && call.callee.type === 'CallExpression' ? call.callee : undefined
}

/** Whether one runtime can serve many scripts. Those of version 0.1, which have no handshake, did not promise that. */
export function isStateless(runtime: string): boolean {
  return runtime.includes(greeting)
}

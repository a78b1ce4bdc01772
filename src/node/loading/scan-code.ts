import { fileURLToPath } from 'node:url'
import { parse } from 'es-module-lexer'
import { packageAround } from '../paths.js'
import { isRemote } from './terms.js'

/** How a file runs. Any other kind, TypeScript for one, is left to Node and to other hooks. */
export type Format = 'module' | 'commonjs' | 'json' | 'other'

/** A specifier that a file names in so many words. */
export interface Request {
  readonly specifier: string
  readonly kind: 'static' | 'dynamic' | 'require'
}

/** What can be told of a file without running it. */
export interface Scan {
  readonly format: Format
  readonly requests: readonly Request[]
}

function lex(text: string): { requests: Request[]; isModule: boolean } {
  try {
    const [imports, , , isModule] = parse(text)
    const requests = imports.flatMap(({ specifier, type }): Request[] =>
      specifier ? [{ specifier, kind: type === 'dynamic' ? type : 'static' }] : [],
    )
    return { requests, isModule }
  } catch {
    // Node will name the syntax error better.
    return { requests: [], isModule: /^\s*(import|export)\s/m.test(text) }
  }
}

function formatOf(file: string, isModule: () => boolean): Format {
  const ending = /\.\w+$/.exec(new URL(file).pathname)?.[0].toLowerCase()
  if (ending === '.json') return 'json'
  if (ending === '.mjs' || isRemote(file)) return 'module'
  if (ending === '.cjs') return 'commonjs'
  if (ending !== '.js') return 'other'
  // Node remembers each package.json for good, and the next version of a module may have another.
  if (packageAround(fileURLToPath(file))?.type === 'module') return 'module'
  // Unlike in Node, "commonjs" does not outweigh the syntax: it is often the word of the host's package, not the module's.
  return isModule() ? 'module' : 'commonjs'
}

/** Finds a file's format and what it imports. A request too many, from a comment perhaps, does no harm. */
export function scanCode(file: string, text: string): Scan {
  let lexed: ReturnType<typeof lex> | undefined
  const format = formatOf(file, () => (lexed = lex(text)).isModule)
  if (format === 'json') return { format, requests: [] }
  const { requests } = lexed ?? lex(text)
  if (format === 'commonjs') {
    for (const [, , specifier] of text.matchAll(/\brequire\(\s*(['"])([^'"\n]+)\1\s*\)/g)) {
      requests.push({ specifier: specifier!, kind: 'require' })
    }
  }
  return { format, requests }
}

import { lineEnds, literal, type ScriptFunction } from './script-function.js'

/**
 * The end of a pack, but for the scripts' runtimes. It makes a `PackedScript` of each item. It declares nothing at the
 * top level, where a script could take it for a global. Libraries load side by side, unless one is imported for its
 * effect: then order matters.
 */
const linker =
  String.raw`].map(((loaded, ...runtimes) => ([libraries, lines, imports, runtime, body]) => ({ libraries, lines, async run(url) {
  const isPath = id => /^\.{0,2}\//.test(id);
  const resolve = id => isPath(id) ? new URL(id, url).href : import.meta.resolve(id);
  const library = id => loaded.get(id) ?? loaded.set(id, import(id).then(
    exports => { loaded.set(id, exports); return exports },
    error => { loaded.delete(id); throw error }
  )).get(id);
  const importLater = async (id, options) => {
    id = String(id);
    if (isPath(id)) id = resolve(id);
    return options ? import(id, options) : libraries.includes(id) ? library(id) : import(id)
  };
  if (imports.some(([, names]) => !names)) for (const [id] of imports) await library(id);
  let found = imports.map(([id]) => library(id));
  if (found.some(exports => exports[Symbol.toStringTag] !== 'Module')) found = await Promise.all(found);
  imports.forEach(([id, names = []], index) => {
    const name = names.find(name => !(name in found[index]));
    if (name !== undefined) throw new SyntaxError("The requested module '" + id + "' does not provide an export named '" + name + "'")
  });
  return body({ __proto__: null, url, resolve }, importLater, runtimes[runtime], ...found)
} }))(new Map
`.replace(/\n */g, '')

/** The text of a pack, and the line at which the body of each script begins, counted from 1. */
export function packCode(scripts: readonly ScriptFunction[]): { code: string; firstLines: number[] } {
  const parts = ['export default [']
  const firstLines: number[] = []
  const runtimes = [...new Set(scripts.flatMap(({ runtime }) => runtime ?? []))]
  let first = 3
  for (const { libraries, imports, runtime, head, body, tail } of scripts) {
    const code = `${body}\n`
    const last = first + code.match(lineEnds)!.length - 1
    const facts = [libraries, [first, last], imports, runtimes.indexOf(runtime ?? '')].map(literal)
    parts.push(`[${facts},${head}\n${code}${tail}],`)
    firstLines.push(first)
    first = last + 3
  }
  parts.push(`${[linker, ...runtimes].join(',\n')}))`)
  return { code: `${parts.join('\n')}\n`, firstLines }
}

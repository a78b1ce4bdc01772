// Runs the versions of CommonJS files. Their `require` is ours, so that none of Node's own has to be patched.
import { createRequire, isBuiltin, Module } from 'node:module'
import { dirname } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { failure, MarquetryError } from '../../scope/error.js'
import { askNow } from './ask.js'

interface Compiler {
  _compile(code: string, filename: string, format: string): (...args: unknown[]) => void
}

/** By the URL of the version. */
const modules = new Map<string, Module>()

function requireFor(url: string, module: Module): NodeJS.Require {
  const native = createRequire(module.filename)
  const targets = new Map<string, () => unknown>()
  const follow = (specifier: string): (() => unknown) => {
    if (isBuiltin(specifier)) return () => native(specifier)
    const known = askNow('require', url, specifier)
    const { sharedFrom } = known
    if (sharedFrom) return () => createRequire(sharedFrom)(specifier)
    const target = known.url ?? askNow('require', url, specifier, pathToFileURL(native.resolve(specifier)).href).url!
    return () => runCommonJs(target, module)
  }
  const require = (specifier: string): unknown => {
    const target = targets.get(specifier) ?? follow(specifier)
    const exports = target()
    targets.set(specifier, target)
    return exports
  }
  return Object.assign(require, native)
}

function evaluate(module: Module, url: string, text: string, isFirst: boolean): void {
  const { filename, exports } = module
  const require = requireFor(url, module)
  const code = `return function (exports, require, module, __filename, __dirname) {${text.replace(/^#!/, '//')}\n}`
  // The name that it is compiled under is what the hooks see as the importer of its import() calls.
  const run = (new Module(filename) as unknown as Compiler)._compile(code, isFirst ? filename : url, 'commonjs')
  module.require = require
  run.call(exports, exports, require, module, filename, dirname(filename))
}

function parseJson(path: string, text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw failure('import-failed', `${path} is not valid JSON`, cause)
  }
}

/** The exports of a version, which is run if it has not been. */
export function runCommonJs(url: string, parent?: Module): unknown {
  const known = modules.get(url)
  if (known) return known.exports
  const { file, format, text } = askNow('code', url)
  const path = fileURLToPath(file)
  const native = createRequire(path)
  // The first version of a file is the one that the host program has too.
  const isFirst = url === file
  if (format === 'module' && !isFirst) {
    const reason = `${path} is an ES module that has changed or has a hash, and require() can honour neither. Use import for it.`
    throw new MarquetryError('import-failed', reason)
  }
  if (format === 'module' || format === 'other' || (isFirst && native.cache[path])) return native(path)
  const module = new Module(path, parent)
  module.filename = path
  module.paths = native.resolve.paths('package') ?? []
  modules.set(url, module)
  if (isFirst) native.cache[path] = module
  try {
    if (format === 'json') module.exports = parseJson(path, text)
    else evaluate(module, url, text, isFirst)
  } catch (error) {
    modules.delete(url)
    if (isFirst) delete native.cache[path]
    throw error
  }
  module.loaded = true
  return module.exports
}

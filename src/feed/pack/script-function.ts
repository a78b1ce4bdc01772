import type {
  AnyNode,
  ExportDefaultDeclaration,
  ExportNamedDeclaration,
  Identifier,
  ImportDeclaration,
  Literal,
  Pattern,
} from 'acorn'
import MagicString from 'magic-string'
import { quote } from '../../scope/error.js'
import { findRuntime, isStateless } from './find-runtime.js'
import { readScript, type Script, Unpackable } from './read-script.js'

/** A static import: the library, and the exports that it must have. With no list, it is imported for its effect. */
export type StaticImport = [library: string, names?: string[]]

/** An ES module as a function. It takes `import.meta`, `import()`, its `runtime`, and the exports of each of `imports`. */
export interface ScriptFunction {
  /** What goes before the body, on one line. */
  readonly head: string
  /** The script's code. Each of its lines keeps its number. */
  readonly body: MagicString
  /** What goes after the body, on one line. It returns the exports. */
  readonly tail: string
  /** A function that was taken out of the body, since other scripts have it too. */
  readonly runtime: string | undefined
  readonly imports: readonly StaticImport[]
  /** The libraries that it imports, statically or not. */
  readonly libraries: readonly string[]
  /** The URL in its `sourceMappingURL` comment. */
  readonly mapUrl: string | undefined
}

/** What JavaScript takes for the end of a line. */
export const lineEnds: RegExp = /\r\n|[\n\r\u2028\u2029]/g

const exportDefault = /^export(?:\s|\/\*.*?\*\/|\/\/[^\n\r]*)*default/s
const statementLists = ['Program', 'BlockStatement', 'StaticBlock', 'SwitchCase']

const nameOf = (node: Identifier | Literal): string => (node.type === 'Identifier' ? node.name : String(node.value))
const member = (name: string): string => (/^[a-z_$][\w$]*$/i.test(name) ? `.${name}` : `[${literal(name)}]`)
const isFile = (specifier: string): boolean => /^(\.{0,2}\/|https?:)/i.test(specifier)
const isLibrary = (specifier: string): boolean => !isFile(specifier) && !URL.canParse(specifier)

/** Data as code that takes one line. */
export function literal(data: unknown): string {
  return JSON.stringify(data).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')
}

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name]
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part))
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn)
    case 'RestElement':
      return namesIn(pattern.argument)
    case 'AssignmentPattern':
      return namesIn(pattern.left)
    default:
      return []
  }
}

function textOf(node: AnyNode): string | undefined {
  if (node.type === 'TemplateLiteral' && !node.expressions.length) return node.quasis[0]!.value.cooked ?? undefined
  return node.type === 'Literal' ? String(node.value) : undefined
}

/** Takes the module syntax out of one script. */
class Conversion {
  readonly #script: Script
  readonly #body: MagicString
  /** What the names that are added begin with. The script has it nowhere. */
  readonly #prefix: string
  readonly #imports: StaticImport[] = []
  readonly #libraries = new Set<string>()
  /** The expression that reads each imported name. It is used at every mention, which keeps the binding live. */
  readonly #bindings = new Map<string, string>()
  /** For each export, a name in the script or an expression. */
  readonly #exports = new Map<string, string>()

  constructor(script: Script) {
    this.#script = script
    this.#body = new MagicString(script.text)
    let count = 0
    while (script.text.includes(`$p${count}`)) count++
    this.#prefix = `$p${count}`
  }

  run(): ScriptFunction {
    const { parents, importUses } = this.#script
    const mapUrl = this.#removeDirections()
    for (const node of parents.keys()) this.#convert(node)
    for (const use of importUses) this.#convertUse(use)
    const runtime = this.#takeRuntime()
    const parameters = ['meta', 'import', 'runtime', ...this.#imports.keys()].map((name) => this.#prefix + name)
    const getters = [...this.#exports.keys()].sort().map((name) => {
      const local = this.#exports.get(name)!
      return `get ${literal(name)}(){return ${this.#bindings.get(local) ?? local}}`
    })
    return {
      // The parentheses tell an engine to compile the function with the pack, and to keep it in its code cache.
      head: `(async function(${parameters}){`,
      body: this.#body,
      tail: `;return{__proto__:null,${getters}}})`,
      runtime,
      imports: this.#imports,
      libraries: [...this.#libraries],
      mapUrl,
    }
  }

  #replace(start: number, end: number, code: string): void {
    const breaks = this.#script.text.slice(start, end).match(lineEnds) ?? []
    this.#body.update(start, end, code + breaks.join(''))
  }

  /** The scripts share its code. Each makes it anew, unless it is one that keeps no state. */
  #takeRuntime(): string | undefined {
    const node = findRuntime(this.#script)
    if (!node) return undefined
    const parameters = `${this.#prefix}meta,${this.#prefix}import`
    const code = this.#body.slice(node.start, node.end)
    this.#replace(node.start, node.end, `${this.#prefix}runtime(${parameters})`)
    const made = `${this.#prefix}made`
    if (isStateless(code)) return `(${made}=>function(${parameters}){return ${made}??=${code}})()`
    return `(function(${parameters}){return${code}})`
  }

  #convert(node: AnyNode): void {
    if (node.type === 'ImportDeclaration') this.#convertImport(node)
    else if (node.type === 'ExportNamedDeclaration') this.#convertExport(node)
    else if (node.type === 'ExportDefaultDeclaration') this.#convertDefault(node)
    else if (node.type === 'ExportAllDeclaration') throw new Unpackable('has an "export *"')
    else if (node.type === 'MetaProperty' && node.meta.name === 'import') {
      this.#replace(node.start, node.end, `${this.#prefix}meta`)
    } else if (node.type === 'ImportExpression') {
      const specifier = textOf(node.source)
      // That file may import this one, and would get a second copy of it. And `offline()` finds it only by this script.
      if (specifier && isFile(specifier)) throw new Unpackable(`imports the file ${quote(specifier)}`)
      if (specifier && isLibrary(specifier)) this.#libraries.add(specifier)
      this.#replace(node.start, node.start + 'import'.length, `${this.#prefix}import`)
    }
  }

  /** Gives the parameter that holds the library's exports. */
  #addImport({ source, attributes }: ImportDeclaration | ExportNamedDeclaration, names?: string[]): string {
    const library = String(source!.value)
    if (!isLibrary(library)) throw new Unpackable(`imports the file ${quote(library)}`)
    if (attributes.length) throw new Unpackable(`imports ${quote(library)} with attributes`)
    this.#libraries.add(library)
    this.#imports.push(names ? [library, names] : [library])
    return this.#prefix + (this.#imports.length - 1)
  }

  #convertImport(node: ImportDeclaration): void {
    const names: string[] = []
    const exports = this.#addImport(node, node.specifiers.length ? names : undefined)
    for (const specifier of node.specifiers) {
      if (specifier.type === 'ImportNamespaceSpecifier') this.#bindings.set(specifier.local.name, exports)
      else {
        const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default'
        names.push(name)
        this.#bindings.set(specifier.local.name, exports + member(name))
      }
    }
    this.#replace(node.start, node.end, ';')
  }

  #convertExport(node: ExportNamedDeclaration): void {
    const { declaration, specifiers, source } = node
    if (declaration) {
      const ids = declaration.type === 'VariableDeclaration' ? declaration.declarations : [declaration]
      for (const name of ids.flatMap(({ id }) => namesIn(id))) this.#exports.set(name, name)
      this.#replace(node.start, declaration.start, ';')
      return
    }
    const locals = specifiers.map(({ local }) => nameOf(local))
    const from = source && this.#addImport(node, locals.length ? locals : undefined)
    for (const { local, exported } of specifiers) {
      this.#exports.set(nameOf(exported), from ? from + member(nameOf(local)) : nameOf(local))
    }
    this.#replace(node.start, node.end, ';')
  }

  #convertDefault({ start, end, declaration }: ExportDefaultDeclaration): void {
    const { text } = this.#script
    const keywordsEnd = start + exportDefault.exec(text.slice(start, declaration.start))![0].length
    const isDeclaration = declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration'
    if (isDeclaration && declaration.id) {
      this.#exports.set('default', declaration.id.name)
      this.#replace(start, keywordsEnd, ';')
      return
    }
    // As a property, a function or class with no name is called "default", as it is in a module.
    this.#exports.set('default', `${this.#prefix}value.default`)
    this.#replace(start, keywordsEnd, `;const ${this.#prefix}value={default:`)
    this.#body.appendLeft(text[end - 1] === ';' ? end - 1 : end, '};')
  }

  #convertUse(use: Script['importUses'][number]): void {
    const parent = this.#script.parents.get(use)!
    if (parent.type === 'ExportSpecifier') return
    const read = this.#bindings.get(use.name)!
    const isCalled = ('callee' in parent && parent.callee === use) || ('tag' in parent && parent.tag === use)
    // A call through the exports would make them its `this`.
    const code = isCalled ? `${this.#beginsStatement(use) ? ';' : ''}(0,${read})` : read
    this.#replace(use.start, use.end, this.#isShorthand(parent, use) ? `${use.name}:${code}` : code)
  }

  #isShorthand(parent: AnyNode, use: AnyNode): boolean {
    const holder = parent.type === 'AssignmentPattern' ? this.#script.parents.get(parent)! : parent
    return holder.type === 'Property' && holder.shorthand && holder.start === use.start
  }

  /** A parenthesis there would go on from a statement before it that has no semicolon. */
  #beginsStatement(use: AnyNode): boolean {
    const { parents } = this.#script
    for (let node = use; node.start === use.start && node.type !== 'Program'; node = parents.get(node)!) {
      if (node.type === 'ExpressionStatement') return statementLists.includes(parents.get(node)!.type)
    }
    return false
  }

  /** Takes out the comments that speak of the whole file, and gives the URL of its source map. */
  #removeDirections(): string | undefined {
    const { text, comments } = this.#script
    let mapUrl: string | undefined
    for (const { value, start, end } of comments) {
      const [, kind, url] = /^[#@]\s*(sourceMappingURL|sourceURL)=\s*(\S*)/.exec(value) ?? []
      if (kind === 'sourceMappingURL') mapUrl = url
      if (kind || text.startsWith('#!', start)) this.#replace(start, end, ' ')
    }
    return mapUrl
  }
}

/** Turns the text of an ES module into a function. Throws {@link Unpackable} if that would change what it does. */
export function asFunction(text: string): ScriptFunction {
  return new Conversion(readScript(text)).run()
}

type Value = string | number | boolean | undefined | ((event: never) => unknown)

/** Attributes, with `on…` for handlers, `style` for CSS text and `key` to tell an element from its siblings. */
export type Attributes = Readonly<Record<string, Value>>

/** An element as it should be. */
export interface Markup {
  readonly tag: string
  readonly attributes: Attributes
  readonly children: readonly (Markup | string)[]
}

/** What an element may hold. A string is always text. */
export type Content = Markup | string | false | undefined | readonly Content[]

function flatten(content: Content, into: (Markup | string)[] = []): (Markup | string)[] {
  if (Array.isArray(content)) for (const each of content) flatten(each, into)
  else if (content) into.push(content as Markup | string)
  return into
}

/** Describes an element. `tag` may have classes, as in `div.row.wide`. */
export function h(tag: string, attributes: Attributes = {}, ...children: Content[]): Markup {
  return { tag, attributes, children: flatten(children) }
}

const drawn = new WeakMap<Node, Markup>()

const keyOf = (markup: Markup | string | undefined): string =>
  typeof markup === 'object' ? `${markup.tag} ${markup.attributes.key}` : ''

function create(markup: Markup | string): ChildNode {
  if (typeof markup === 'string') return new Text()
  const [tag, ...classes] = markup.tag.split('.') as [string]
  const isSvg = tag === 'svg' || tag === 'path'
  const element = isSvg ? document.createElementNS('http://www.w3.org/2000/svg', tag) : document.createElement(tag)
  element.classList.add(...classes)
  return element
}

function update(element: HTMLElement, markup: Markup): void {
  const before = drawn.get(element)?.attributes ?? {}
  for (const name of Object.keys({ ...before, ...markup.attributes })) {
    const value = markup.attributes[name]
    if (value === before[name] || name === 'key') continue
    // A Content Security Policy forbids the attribute `style`, but not the property.
    if (name === 'style') element.style.cssText = String(value ?? '')
    else if (name.startsWith('on')) Reflect.set(element, name, value)
    else if (value === undefined) element.removeAttribute(name)
    else element.setAttribute(name, String(value))
  }
  drawn.set(element, markup)
  patch(element, markup.children)
}

/** Makes the children of `parent` match `content`. Elements are kept where they can be, and so are focus and scrolling. */
export function patch(parent: Element | ShadowRoot, content: Content): void {
  const spare = new Map<string, ChildNode[]>()
  for (let node = parent.lastChild; node; node = node.previousSibling) {
    const key = keyOf(drawn.get(node))
    if (!spare.get(key)?.push(node)) spare.set(key, [node])
  }
  const wanted = flatten(content).map((markup) => [markup, spare.get(keyOf(markup))?.pop() ?? create(markup)] as const)
  for (const nodes of spare.values()) for (const node of nodes) node.remove()
  let next = parent.firstChild
  for (const [markup, node] of wanted) {
    if (node === next) next = node.nextSibling
    else parent.insertBefore(node, next)
    if (typeof markup !== 'string') update(node as HTMLElement, markup)
    else if (node.nodeValue !== markup) node.nodeValue = markup
  }
}

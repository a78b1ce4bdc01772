import postcss, { type AtRule, type Container, type Rule } from 'postcss'
import selectors from 'postcss-selector-parser'
import { isCSSRequest, type Plugin } from 'vite'
import type { ModuleDescription } from './describe-module.js'

const marker = 'data-marquetry-module'
const groups = /^(media|supports|container|layer|starting-style)$/i
const pageRoots = [':root', 'html', 'body']

const cssString = (text: string): string =>
  `"${text.replace(/[^\w @/.-]/gu, (character) => `\\${character.codePointAt(0)!.toString(16)} `)}"`

// Left alone, a selector in @scope would match neither the view's own element nor through ancestors, as in `.dark p`.
const withinScope = selectors((list) => {
  list.each((selector) => {
    const subject = selector.nodes.slice(selector.nodes.findLastIndex(selectors.isCombinator) + 1)
    const root = subject.find((node) => selectors.isPseudo(node) || selectors.isTag(node))
    if (root && pageRoots.includes(root.value!.toLowerCase())) {
      // What is set for the whole page, variables above all, is set for each view.
      root.replaceWith(selectors.pseudo({ value: ':scope', spaces: root.spaces }))
      return
    }
    const guard = selectors.pseudo({ value: ':where(:scope, :scope *)' })
    const element = subject.find(selectors.isPseudoElement)
    if (element) selector.insertBefore(element, guard)
    else selector.append(guard)
  })
})

/** Makes rules apply only in these modules' views and dialogs, and not in other modules' views inside them. */
function confine(container: Container, names: readonly string[]): void {
  const own = names.map((name) => `[${marker}=${cssString(name)}]`).join(', ')
  let scope: AtRule | undefined
  for (const node of [...(container.nodes ?? [])]) {
    if (node.type === 'rule' || (node.type === 'atrule' && node.name === 'scope')) {
      if (!scope) {
        scope = postcss.atRule({ name: 'scope', params: `(${own}) to ([${marker}]:not(${own}))` })
        node.before(scope)
      }
      if (node.type === 'rule') node.selector = withinScope.processSync(node as Rule, { lossless: false })
      scope.append(node)
    } else {
      scope = undefined
      if (node.type === 'atrule' && groups.test(node.name)) confine(node, names)
    }
  }
}

/** Confines each stylesheet of a module that asks for it, after preprocessors and CSS modules have had their turn. */
export function confineStyles(module: () => ModuleDescription): Plugin {
  return {
    name: 'marquetry:confine-styles',
    transform(code, id) {
      // A sheet that is imported as text goes wherever the module puts it, such as into a shadow root.
      if (!module().confined || !isCSSRequest(id) || /[?&](inline|raw|url)\b/.test(id)) return null
      const sheet = postcss.parse(code, { from: id })
      confine(sheet, module().names)
      return { code: sheet.toString(), map: { mappings: '' } }
    },
  }
}

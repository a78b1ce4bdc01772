import type { Plan } from '../catalog/plan-catalog.js'
import { oneLine } from './one-line.js'
import { edgesOf, startOrder } from './start-order.js'

/** Mermaid reads HTML, Markdown, icons and directives even inside quotes, so all but plain characters are codes. */
const asText = (text: string): string =>
  oneLine(text).replace(/[^\p{L}\p{N}\p{M} ./-]/gu, (char) => `#${char.codePointAt(0)};`)

const styles = {
  onDemand: 'stroke-dasharray:5 4',
  blocked: 'stroke:#c62828,stroke-width:2px',
  missing: 'stroke:#c62828,stroke-dasharray:2 3',
}

/** A plan as a Mermaid flowchart, with an arrow from each module to those that it depends on. */
export function drawMermaid(plan: Plan): string {
  const { startup, onDemand, blocked } = startOrder(plan)
  const lines = ['flowchart TD']
  // Names are only ever labels: as an id, "end" or "Order Entry" would be syntax.
  const ids = new Map<string, string>()
  const used = new Set<keyof typeof styles>()
  const node = (name: string, note: string, style?: keyof typeof styles): void => {
    const version = plan.modules.get(name)?.listed.entry.version
    ids.set(name, `m${ids.size}`)
    lines.push(
      `${ids.get(name)}["${asText(version ? `${name} ${version}` : name)} (${note})"]${style ? `:::${style}` : ''}`,
    )
    if (style) used.add(style)
  }
  for (const [index, { listed }] of startup.entries()) node(listed.entry.name, `start ${index + 1}`)
  for (const { listed } of onDemand) node(listed.entry.name, 'on demand', 'onDemand')
  for (const { listed } of blocked) node(listed.entry.name, 'cannot start', 'blocked')
  for (const [name, planned] of plan.modules) {
    for (const edge of edgesOf(planned)) {
      if (!ids.has(edge)) node(edge, 'missing', 'missing')
      lines.push(`${ids.get(name)} --> ${ids.get(edge)}`)
    }
  }
  for (const style of used) lines.push(`classDef ${style} ${styles[style]}`)
  return lines.join('\n  ')
}

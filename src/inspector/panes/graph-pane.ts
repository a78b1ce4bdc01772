import type { ModuleStatus } from '../../index.js'
import { type Graph, reach } from '../model/graph.js'
import { type Cell, layout } from '../model/layout.js'
import { h, type Markup } from '../panel/markup.js'
import { mark, mostDrawn, type Pane, tally, toggle } from '../panel/parts.js'
import type { Session } from '../panel/session.js'

/** In pixels. The gap between layers comes on top of that between columns. */
const size = { margin: 14, height: 24, rowGap: 6, columnGap: 8, layerGap: 40, scrollbar: 14 }

const around = (module: ModuleStatus | undefined, graph: Graph): [Set<ModuleStatus>, Set<ModuleStatus>] =>
  module
    ? [new Set([module, ...reach(module, graph.dependencies)]), new Set([module, ...reach(module, graph.dependents)])]
    : [new Set(), new Set()]

function draw(session: Session, modules: readonly ModuleStatus[]): Markup {
  const { graph, room, choices } = session
  const selected = modules.find(({ name }) => name === choices.selected)
  const [upstream, downstream] = around(selected, graph)
  const pitch = size.height + size.rowGap
  const lengths = modules.map(({ name }) => name.length).sort((a, b) => a - b)
  // A few long names are cut short, and do not widen every column.
  const width = Math.min(Math.max(lengths[Math.floor(lengths.length * 0.95)]! * 6.6 + 36, 80), 220)
  const inSight = Math.floor((room.height - 2 * size.margin - size.scrollbar + size.rowGap) / pitch)
  // With this many rows the graph has the shape of the room, and so has to shrink least.
  const toFit = Math.sqrt((modules.length * (width + size.columnGap) * room.height) / (pitch * (room.width || 1)))
  const cells = layout(modules, Math.max(inSight, Math.ceil(choices.fit ? toFit + 1 : toFit / 2), 6))
  const left = ({ column, depth }: Cell): number =>
    size.margin + column * (width + size.columnGap) + depth * size.layerGap
  const top = ({ row }: Cell): number => size.margin + row * pitch

  const edges = { plain: '', failed: '', upstream: '', downstream: '' }
  let edgeCount = 0
  for (const cell of cells.values()) {
    for (const from of cell.module.dependsOn.flatMap((name) => cells.get(name) ?? [])) {
      const [x1, y1, x2, y2] = [
        left(from) + width,
        top(from) + size.height / 2,
        left(cell),
        top(cell) + size.height / 2,
      ]
      const within = (set: Set<ModuleStatus>): boolean => set.has(from.module) && set.has(cell.module)
      const rest = !selected && from.module.error && cell.module.error ? 'failed' : 'plain'
      const bend = Math.max(24, (x2 - x1) / 2)
      edges[within(upstream) ? 'upstream' : within(downstream) ? 'downstream' : rest] +=
        `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2} ${y2}`
      edgeCount++
    }
  }

  const node = (cell: Cell): Markup => {
    const { module } = cell
    const { name, state, version, error } = module
    const side = upstream.has(module) ? 'upstream' : downstream.has(module) ? 'downstream' : 'apart'
    const attributes = {
      key: name,
      style: `left:${left(cell)}px;top:${top(cell)}px;width:${width}px`,
      title: `${name} ${version}, ${state}`,
      'aria-label': `${name}, ${state}`,
      'aria-current': module === selected,
      'data-state': state,
      'data-side': selected && side,
      'data-root': error && error.code !== 'dependency-failed' ? '' : undefined,
      onclick: () => session.choose({ selected: module === selected ? undefined : name, notice: '' }),
    }
    return h('button.node', attributes, mark(state), h('span', {}, name))
  }
  const all = [...cells.values()]
  const right = Math.max(...all.map(left)) + width + size.margin
  const bottom = Math.max(...all.map(top)) + size.height + size.margin
  const zoom = choices.fit ? Math.min(1, (room.width - 1) / right, (room.height - 1) / bottom) : 1
  // A band holds together the columns of one layer, between which there are no dependencies.
  const bands = [...new Set(all.map(({ depth }) => depth))].map((depth) => {
    const lefts = all.filter((cell) => cell.depth === depth).map(left)
    const [from, to] = [Math.min(...lefts), Math.max(...lefts)]
    return to > from && h('div.band', { style: `left:${from - 6}px;width:${to - from + width + 12}px` })
  })
  const paths = Object.entries(edges).map(([kind, d]) => h(`path.${kind}`, { d }))
  return h(
    'div.graph',
    {
      style: `width:${right}px;height:${bottom}px;zoom:${zoom}`,
      'data-edges': edgeCount > 80 ? (selected ? 'hidden' : 'faint') : selected && 'faint',
    },
    bands,
    h('svg', { width: right, height: bottom, 'aria-hidden': true }, paths),
    all.map(node),
  )
}

/** The dependency graph, with each module to the right of those that it needs. */
export function graphPane(session: Session): Pane {
  const { graph, choices } = session
  const isolated = graph.get(choices.isolated)
  const [upstream, downstream] = around(isolated, graph)
  const modules = graph.modules.filter(
    (module) => session.shows(module) && (!isolated || upstream.has(module) || downstream.has(module)),
  )
  const isolate = (): void => session.choose({ isolated: isolated ? undefined : choices.selected })
  const key = (kind: string, text: string): Markup => h('span.key', {}, h(`i.line.${kind}`), text)
  return {
    bar: [
      tally(modules.length, graph.modules.length, 'module'),
      !!graph.get(choices.selected) && [key('upstream', 'depends on'), key('downstream', 'needed by')],
      toggle('Isolate', !!isolated, isolate, {
        title: 'Show only the selected module, what it depends on and what depends on it',
        disabled: isolated || graph.get(choices.selected) ? undefined : '',
      }),
      toggle('Fit', choices.fit, () => session.choose({ fit: !choices.fit }), { title: 'Shrink the graph to fit' }),
    ],
    body: modules.length ? draw(session, modules.slice(0, mostDrawn)) : 'No module matches.',
  }
}

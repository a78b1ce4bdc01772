import { contract } from '../../index.js'
import type { OpenView, View, ViewMeta } from '../../ui/index.js'
import { type FoundRegion, findRegions } from '../model/find-regions.js'
import { type Content, h, type Markup } from '../panel/markup.js'
import { moduleLink, mostDrawn, type Pane, some, table, tally } from '../panel/parts.js'
import type { Session } from '../panel/session.js'

const viewsOf = ({ element }: FoundRegion): readonly OpenView[] => element.region?.views.peek() ?? []

/** A row for each view whose region is not in the page, which is how a misspelt name shows. */
function waitingRows(session: Session, present: readonly FoundRegion[]): Markup[] {
  const views = session.scope.offers(contract<View, ViewMeta>('views')).peek()
  return views.flatMap(({ meta: { region }, module, name, provided }) => {
    const waits = provided && region !== undefined && !present.some((found) => found.name === region)
    if (!waits || !session.matches(region, name, module)) return []
    const cells = [h('td', {}), h('td', {}, 'not found'), h('td', {}, h('span.party', {}, moduleLink(session, module)))]
    return [h('tr', {}, h('th.code', { scope: 'row' }, region), ...cells)]
  })
}

/** The regions of the page, and whose views they hold. */
export function regionsPane(session: Session): Pane {
  const all = findRegions()
  const matching = all.filter((found) =>
    session.matches(found.name, ...viewsOf(found).flatMap(({ name, scope }) => [name, scope.module])),
  )
  const view = ({ name, scope, error }: OpenView): Content => {
    const note = [name, error && 'failed'].filter(Boolean).join(', ')
    return h('span.party', { title: error?.reason }, moduleLink(session, scope.module), note && h('small', {}, note))
  }
  const row = (found: FoundRegion): Markup => {
    const { element, name, depth } = found
    const pointer = {
      onpointerenter: () => session.choose({ pointed: element }),
      onpointerleave: () => session.choose({ pointed: undefined }),
    }
    return h(
      'tr',
      pointer,
      h('th.code', { scope: 'row', style: `padding-left:${12 + 16 * depth}px` }, name),
      h('td', {}, element.region?.mode),
      h('td', {}, element.region ? element.dataset.state : 'no host'),
      h('td', {}, h('div.flow', {}, some(session, `views ${name}`, viewsOf(found), view))),
    )
  }
  const rows = [...matching.slice(0, mostDrawn).map(row), ...waitingRows(session, all).slice(0, mostDrawn)]
  const none = all.length ? 'No region matches.' : 'This page has no <marquetry-region>.'
  return {
    bar: tally(matching.length, all.length, 'region'),
    body: rows.length ? table('regions', ['Region', 'Mode', 'State', 'Views'], rows) : none,
  }
}

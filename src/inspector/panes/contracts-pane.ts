import { contractsOf, type Parties, type Party } from '../model/contracts.js'
import { type Content, h, type Markup } from '../panel/markup.js'
import { moduleLink, mostDrawn, type Pane, some, table, tally } from '../panel/parts.js'
import type { Session } from '../panel/session.js'

/** Who provides each contract, and who uses it. */
export function contractsPane(session: Session): Pane {
  const all = contractsOf(session.graph.modules, session.introspection)
  const matching = all.filter(({ id, providers, users }) =>
    session.matches(id, ...[...providers, ...users].map(({ module }) => module)),
  )
  const party = ({ module, note }: Party): Content =>
    h('span.party', {}, moduleLink(session, module), note && h('small', {}, note))
  const cell = (id: string, parties: readonly Party[], none: string): Markup =>
    h('td', {}, h('div.flow', {}, parties.length ? some(session, id, parties, party, 5) : h('span.muted', {}, none)))
  const row = ({ id, providers, users }: Parties): Markup =>
    h(
      'tr',
      { key: id },
      h('th.code', { scope: 'row' }, id),
      cell(`providers ${id}`, providers, 'no provider'),
      cell(`users ${id}`, users, 'not asked for'),
    )
  const rows = matching.slice(0, mostDrawn).map(row)
  return {
    bar: tally(matching.length, all.length, 'contract'),
    body: rows.length ? table('contracts', ['Contract', 'Provided by', 'Used by'], rows) : 'No contract matches.',
  }
}

import type { LoggedEvent } from '../model/event-log.js'
import { h, type Markup } from '../panel/markup.js'
import { moduleLink, type Pane, table, tally, toggle } from '../panel/parts.js'
import type { Session } from '../panel/session.js'

/** The events since the panel was opened, newest first. */
export function eventsPane(session: Session): Pane {
  const { log } = session
  const matching = log.events.filter(({ event, module, payload }) => session.matches(event, module, payload))
  const row = ({ serial, time, event, module, payload }: LoggedEvent): Markup =>
    h(
      'tr',
      { key: serial },
      h('td.number', {}, `${(time / 1000).toFixed(3)} s`),
      h('td.code', {}, event),
      h('td', {}, moduleLink(session, module)),
      h('td.code', {}, payload),
    )
  const pause = (): void => {
    log.paused = !log.paused
    session.choose({})
  }
  const clear = (): void => {
    log.clear()
    session.choose({})
  }
  const none = log.events.length
    ? 'No event matches.'
    : 'Events show here as they are emitted, while the inspector is open.'
  return {
    bar: [
      tally(matching.length, log.events.length, 'event'),
      log.dropped > 0 && h('span.muted', {}, `${log.dropped} older dropped`),
      toggle('Pause', log.paused, pause),
      h('button.button', { onclick: clear }, 'Clear'),
    ],
    body: matching.length ? table('events', ['Time', 'Event', 'From', 'Payload'], matching.reverse().map(row)) : none,
  }
}

import { type Burst, burstsOf, type Load, phases, timeText } from '../model/timeline.js'
import { type Content, h, type Markup } from '../panel/markup.js'
import { moduleLink, mostDrawn, type Pane, tally } from '../panel/parts.js'
import type { Session } from '../panel/session.js'

/** A round step that divides a time into at most five. */
function stepFor(time: number): number {
  const unit = 10 ** Math.floor(Math.log10(time / 5))
  return unit * [1, 2, 5, 10].find((factor) => time / (unit * factor) <= 5)!
}

function drawBurst(session: Session, burst: Burst, title: string, loads: readonly Load[]): Markup {
  const span = Math.max(burst.to - burst.from, 5)
  const step = stepFor(span)
  const percent = (time: number): string => `${(100 * time) / span}%`
  const ticks = Array.from({ length: Math.ceil((span * 0.9) / step) }, (_, index) =>
    h('span', { style: `left:${percent(index * step)}` }, timeText(index * step)),
  )
  const row = ({ module, from, durations }: Load): Markup => {
    const bars = phases.map((phase) => {
      const time = durations[phase]
      return time !== undefined && h(`i.${phase}`, { style: `width:${percent(time)}` })
    })
    const track = h('div.track', { style: `background-size:${percent(step)}` }, [
      h('b', { style: `width:${percent(from - burst.from)}` }),
      bars,
      module.state === 'failed' && h('i.failure'),
    ])
    return h(
      'tr',
      { key: module.name, 'aria-current': module.name === session.choices.selected },
      h('th', { scope: 'row' }, moduleLink(session, module.name)),
      phases.map((phase) => h('td.number', {}, durations[phase] === undefined ? '–' : timeText(durations[phase]))),
      h('td', {}, track),
    )
  }
  const headings: Content = [
    h('th', { scope: 'col' }, 'Module'),
    ['Download', 'Waiting', 'Start'].map((heading) => h('th.number', { scope: 'col' }, heading)),
    h('th', { scope: 'col' }, h('div.axis', {}, ticks)),
  ]
  return h(
    'table.waterfall',
    { key: burst.from },
    h('caption', {}, h('strong', {}, title), ` at ${timeText(burst.from)}, took ${timeText(burst.to - burst.from)}`),
    h('thead', {}, h('tr', {}, headings)),
    h('tbody', {}, loads.map(row)),
  )
}

/** The latest load of each module, as bars on a time axis. */
export function waterfallPane(session: Session): Pane {
  const bursts = burstsOf(session.graph.modules, performance.now())
  const all = bursts.flatMap(({ loads }) => loads)
  const matching = all.filter(({ module }) => session.shows(module))
  const shown = new Set(matching.slice(0, mostDrawn))
  const tables = bursts.flatMap((burst, index) => {
    const loads = burst.loads.filter((load) => shown.has(load))
    return loads.length ? [drawBurst(session, burst, index ? 'Later' : 'Start-up', loads)] : []
  })
  return {
    bar: [tally(matching.length, all.length, 'load'), phases.map((phase) => h('span.key', {}, h(`i.${phase}`), phase))],
    body: tables.length ? tables : 'No module that has been loaded matches.',
  }
}

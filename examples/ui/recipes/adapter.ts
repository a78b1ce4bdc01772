import { createHost, defineModule, effect } from 'marquetry'
import { type RegionAdapter, Regions, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

/** Makes an accordion of any element: one section is open at a time. */
const accordion = (container: Element): RegionAdapter => ({
  mode: 'tabs',
  insert(view, before) {
    const section = document.createElement('details')
    const summary = document.createElement('summary')
    section.className = 'card'
    section.append(summary, view.element)
    container.insertBefore(section, before?.element.parentElement ?? null)
    summary.onclick = (event) => {
      event.preventDefault()
      if (view.active.value) view.deactivate()
      else view.activate()
    }
    view.scope.own(() => section.remove())
    view.scope.own(
      effect(() => {
        summary.textContent = view.title.value
        section.open = view.active.value
      }),
    )
  },
})

const settings = defineModule({
  start(ctx) {
    for (const title of ['Account', 'Privacy', 'Billing']) {
      ctx.get(Regions).add({ region: 'settings', title, mount: (element) => element.append(`${title} settings`) })
    }
  },
})

export default {
  title: 'Custom adapter',
  summary: 'An adapter makes a region of any container. The module that fills it need not know.',
  order: 30,
  async run(stage) {
    const host = createHost({ catalog: [{ name: 'settings', module: settings }], use: [ui({ root: stage })] })
    host.get(Regions).create('settings', accordion(stage))
    await host.start()
    return host
  },
} satisfies Recipe

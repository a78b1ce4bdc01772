import { type ModuleContext, Modules } from 'marquetry'
import { Regions } from 'marquetry/ui'

/** Adds a module's view to the region `views`. With `loads`, the view has a button that loads that module. */
export function addPanel(ctx: ModuleContext, text: string, loads?: string): void {
  ctx.get(Regions).add({
    region: 'views',
    // Views are ordered by number, so this lists them in the order in which their modules started.
    order: performance.now(),
    mount(element) {
      const panel = Object.assign(document.createElement('article'), { className: 'panel' })
      panel.append(
        Object.assign(document.createElement('h3'), { textContent: ctx.module }),
        Object.assign(document.createElement('p'), { textContent: text }),
      )
      if (loads) {
        const button = Object.assign(document.createElement('button'), { textContent: `Load ${loads}` })
        // The host reports a failure, and the module's card shows it.
        button.onclick = () =>
          ctx
            .get(Modules)
            .load(loads)
            .catch(() => {})
        panel.append(button)
      }
      element.append(panel)
    },
  })
}

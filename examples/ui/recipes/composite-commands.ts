import { createHost, defineModule, effect, signal } from 'marquetry'
import { Commands, commands, Regions, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

const notes = defineModule({
  start(ctx) {
    for (const title of ['Agenda', 'Minutes']) {
      ctx.get(Regions).add({
        region: 'notes',
        title,
        mount(element, scope, view) {
          const changed = signal(false)
          const field = element.appendChild(document.createElement('textarea'))
          field.ariaLabel = `Text of ${title}`
          field.oninput = () => {
            changed.value = true
          }
          scope.own(
            effect(() => {
              view.title.value = changed.value ? `${title} •` : title
            }),
          )
          // The view's scope adds the part, so it goes when the view does.
          scope.get(Commands).add({
            partOf: ['save', 'save-all'],
            canRun: () => changed.value,
            run() {
              changed.value = false
            },
          })
        },
      })
    }
  },
})

export default {
  title: 'Save and Save All',
  summary: 'Type in both tabs. Save (Ctrl+S) runs the part of the view that you are in; Save All runs every part.',
  order: 105,
  async run(stage) {
    stage.innerHTML = `
      <div class="row"><button id="save">Save</button> <button id="save-all">Save All</button></div>
      <marquetry-region name="notes" mode="tabs"></marquetry-region>`
    const host = createHost({ catalog: [{ name: 'notes', module: notes }], use: [ui({ root: stage }), commands()] })
    const { add, bind } = host.get(Commands)
    bind(stage.querySelector('#save')!, add({ name: 'save', composite: 'focused', keys: 'Mod+S' }))
    bind(stage.querySelector('#save-all')!, add({ name: 'save-all', composite: 'all', keys: 'Mod+Shift+S' }))
    await host.start()
    return host
  },
} satisfies Recipe

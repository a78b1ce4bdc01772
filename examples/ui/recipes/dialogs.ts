import { createHost, defineModule } from 'marquetry'
import { type DialogFrame, Dialogs, dialogName, dialogs, Regions, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

const Rename = dialogName<{ name: string }, string>('rename')
const Discard = dialogName<object, string>('discard')

/** A frame with no heading and no close button. */
const plain: DialogFrame = (element, content) => {
  element.className = 'card'
  element.append(content)
}

const files = defineModule({
  start(ctx) {
    ctx.get(Dialogs).add({
      name: Rename,
      title: 'Rename file',
      mount(element, scope, dialog) {
        element.innerHTML = `
          <form class="row"><input aria-label="Name" required> <button>Rename</button></form>
          <marquetry-region name="hints" mode="list" class="note"></marquetry-region>`
        const input = element.querySelector('input')!
        input.value = dialog.params.name
        element.onsubmit = (event) => {
          event.preventDefault()
          dialog.close(input.value)
        }
        const agreed = async () => (await scope.get(Dialogs).open(Discard)).value === 'discard'
        return { canLeave: () => input.value === dialog.params.name || agreed() }
      },
    })
    ctx.get(Dialogs).add({
      name: Discard,
      title: 'Discard the new name?',
      frame: plain,
      mount(element) {
        // A form whose method is "dialog" closes it with the value of the button.
        element.innerHTML = `
          <h2>Discard the new name?</h2>
          <form method="dialog"><button>Keep editing</button> <button value="discard">Discard</button></form>`
      },
    })
  },
})

const hints = defineModule({
  start: (ctx) => ctx.get(Regions).add({ region: 'hints', mount: (element) => element.append('Links will follow.') }),
})

export default {
  title: 'Dialogs',
  summary: 'Change the name and press Escape to meet the close guard. The hint in the dialog is from another module.',
  order: 130,
  async run(stage) {
    stage.innerHTML = `
      <div class="row"><button>Rename…</button> <label><input type="checkbox" checked> Modal</label></div>
      <output>Agenda</output>`
    const catalog = [
      { name: 'files', module: files },
      { name: 'hints', module: hints },
    ]
    const host = createHost({ catalog, use: [ui({ root: stage }), dialogs()] })
    const output = stage.querySelector('output')!
    stage.querySelector('button')!.onclick = async () => {
      const modal = stage.querySelector('input')!.checked
      const result = await host.get(Dialogs).open(Rename, { name: output.value }, { modal })
      if (result.status === 'done') output.value = result.value
    }
    await host.start()
    return host
  },
} satisfies Recipe

import { createHost, defineModule } from 'marquetry'
import { Commands, commands, Menus, ui } from 'marquetry/ui'
import 'marquetry/ui/context-menu'
import { icons } from '../icons.js'
import type { Recipe } from '../recipe.js'

const files = defineModule({
  start(ctx) {
    const { add } = ctx.get(Commands)
    const menus = ctx.get(Menus)
    const duplicate = add({ run: (file: HTMLElement) => file.after(file.cloneNode(true)) })
    const remove = add({ canRun: (file: HTMLElement) => !file.dataset.locked, run: (file) => file.remove() })
    const unlock = add({ run: (file: HTMLElement) => delete file.dataset.locked })

    menus.add({ path: 'file', title: 'Duplicate', icon: icons.copy, command: duplicate })
    menus.add({ path: 'file', title: 'Unlock', command: unlock, when: (file) => !!file.dataset.locked })
    menus.add({ path: 'file', title: 'Delete', icon: icons.trash, command: remove, group: 'danger' })
  },
})

export default {
  title: 'Context menu',
  summary:
    'Right-click a file, or press the menu key on it. Conditions and commands are given the file. Budget is locked.',
  order: 115,
  async run(stage) {
    stage.innerHTML = `
      <div class="row">
        <button>Agenda</button> <button data-locked="yes">Budget</button> <button>Minutes</button>
        <marquetry-context-menu menu="file" label="File actions"></marquetry-context-menu>
      </div>`
    const menu = stage.querySelector('marquetry-context-menu')!
    menu.parameterFrom = ({ target }) => (target as Element).closest('button') ?? undefined
    const host = createHost({ catalog: [{ name: 'files', module: files }], use: [ui({ root: stage }), commands()] })
    await host.start()
    return host
  },
} satisfies Recipe

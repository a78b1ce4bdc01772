import { createHost, defineModule } from 'marquetry'
import { Regions, ui, Windows, windows } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

const mail = defineModule({
  start(ctx) {
    const regions = ctx.get(Regions)
    regions.add({
      name: 'mail',
      title: 'Mail',
      mount(element, scope, view) {
        element.className = 'padded'
        element.innerHTML = `
          <div class="row"><button>Inbox</button><button>Sent</button><button name="close">Close</button></div>
          <marquetry-region name="main" class="card"><span slot="empty" class="note">Pick a folder.</span></marquetry-region>`
        for (const button of element.querySelectorAll('button')) {
          const folder = button.textContent
          button.onclick = () =>
            button.name ? view.close() : scope.get(Regions).navigate('main', 'folder', { folder })
        }
      },
    })
    regions.add({
      name: 'folder',
      mount: (element, _scope, view) => element.append(`${view.params.value.folder} has no new mail.`),
    })
  },
})

export default {
  title: 'Windows',
  summary: 'A second shell has its own regions, in the page or in a pop-up with the same styles.',
  order: 50,
  async run(stage) {
    stage.innerHTML = `
      <div class="row"><button id="here">Open in the page</button><button id="popup">Open in a pop-up</button></div>
      <div class="cards"></div>`
    const host = createHost({ catalog: [{ name: 'mail', module: mail }], use: [ui({ root: stage }), windows()] })
    const { open } = host.get(Windows)
    const element = stage.querySelector('.cards')!
    stage.querySelector<HTMLElement>('#here')!.onclick = () => open('mail', {}, { element })
    stage.querySelector<HTMLElement>('#popup')!.onclick = () => open('mail', {}, { width: 480, height: 240 })
    await host.start()
    return host
  },
} satisfies Recipe

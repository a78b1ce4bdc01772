import { createHost, defineModule } from 'marquetry'
import { Regions, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

const editor = (major: number) => ({
  name: 'editor',
  version: `${major}.0.0`,
  module: defineModule({
    start(ctx) {
      ctx.get(Regions).add({
        name: 'letter',
        mount(element, _scope, view) {
          element.innerHTML = '<h2></h2><textarea aria-label="Letter" rows="3" cols="40"></textarea>'
          element.querySelector('h2')!.textContent = `To ${view.params.value.to}, in editor ${major}`
          const text = element.querySelector('textarea')!
          text.value = String(view.handedOver ?? '')
          // A view that cannot hand its work on would return canUpdate instead, to put a polled update off.
          return { handOver: () => text.value }
        },
      })
    },
  }),
})

export default {
  title: 'Live update',
  summary: 'Type something, then replace the module. The view comes back in place, with its parameters and your text.',
  order: 90,
  async run(stage) {
    stage.innerHTML = `
      <div class="row"><button>Release the next version</button></div>
      <marquetry-region name="main" class="card"></marquetry-region>`
    let major = 1
    const host = createHost({ catalog: [editor(major)], use: [ui({ root: stage })] })
    stage.querySelector('button')!.onclick = () => host.replace(editor(++major))
    await host.start()
    await host.get(Regions).navigate('main', 'letter', { to: 'Accounts' })
    return host
  },
} satisfies Recipe

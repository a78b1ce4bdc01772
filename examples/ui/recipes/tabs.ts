import { createHost, defineModule } from 'marquetry'
import { Regions, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

const notes = defineModule({
  start(ctx) {
    const regions = ctx.get(Regions)
    let count = 0
    regions.add({
      region: 'documents',
      title: 'Start',
      mount(element) {
        element.innerHTML = '<button>New note</button>'
        element.querySelector('button')!.onclick = () => regions.navigate('documents', 'note', { number: ++count })
      },
    })
    regions.add({
      name: 'note',
      mount(element, _scope, view) {
        element.innerHTML = '<textarea aria-label="Text" rows="3" cols="40"></textarea>'
        const text = element.querySelector('textarea')!
        const title = `Note ${view.params.value.number}`
        view.title.value = title
        text.oninput = () => (view.title.value = text.value ? `${title} •` : title)
        return { canLeave: () => !text.value || confirm('Discard this note?') }
      },
    })
  },
})

export default {
  title: 'Tabs',
  summary: 'Each navigation opens a tab. Move with the arrow keys and close with Delete; a note with text asks first.',
  order: 20,
  async run(stage) {
    stage.innerHTML = '<marquetry-region name="documents" mode="tabs" label="Documents"></marquetry-region>'
    const host = createHost({ catalog: [{ name: 'notes', module: notes }], use: [ui({ root: stage })] })
    await host.start()
    return host
  },
} satisfies Recipe

import { createHost, defineModule, effect } from 'marquetry'
import { Regions, ui, urlSync, viewName } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

const Order = viewName<{ id: number }>('order')

const orders = defineModule({
  start(ctx) {
    const regions = ctx.get(Regions)
    regions.add({
      name: 'orders',
      region: 'main',
      keepAlive: true,
      mount(element) {
        element.innerHTML = `<h2>Orders</h2>
          <div class="row"><button value="7">Order 7</button><button value="8">Order 8</button></div>`
        for (const button of element.querySelectorAll('button')) {
          button.onclick = () => regions.navigate('main', Order, { id: Number(button.value) })
        }
      },
    })
    regions.add({
      name: Order,
      mount(element, _scope, view) {
        element.innerHTML = '<h2></h2><label><input type="checkbox"> Unsaved changes</label>'
        element.querySelector('h2')!.textContent = `Order ${view.params.value.id}`
        return { canLeave: () => !element.querySelector('input')!.checked || confirm('Discard the changes?') }
      },
    })
  },
})

export default {
  title: 'Navigation',
  summary: 'Typed parameters, a guard, a journal and the URL. Try reload, and the Back button of the browser.',
  order: 60,
  async run(stage) {
    stage.innerHTML = `
      <div class="row"><button>Back</button><button>Forward</button><output class="note"></output></div>
      <marquetry-region name="main" class="card"></marquetry-region>`
    const host = createHost({ catalog: [{ name: 'orders', module: orders }], use: [ui({ root: stage }), urlSync()] })
    const main = host.get(Regions).get('main')
    const [back, forward] = stage.querySelectorAll('button')
    back.onclick = () => main.back()
    forward.onclick = () => main.forward()
    host.own(
      effect(() => {
        const { entries, canGoBack, canGoForward } = main.journal.value
        back.disabled = !canGoBack
        forward.disabled = !canGoForward
        stage.querySelector('output')!.value = entries.map(({ view, params }) => params.id ?? view).join(' › ')
      }),
    )
    await host.start()
    return host
  },
} satisfies Recipe

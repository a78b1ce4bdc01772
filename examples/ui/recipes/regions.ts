import { createHost, defineModule } from 'marquetry'
import { Regions, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

const sales = defineModule({
  start(ctx) {
    ctx.get(Regions).add({
      region: 'dashboard',
      order: 1,
      mount(element) {
        element.innerHTML = '<h2>Sales</h2>128 orders today'
      },
    })
  },
})

const stock = defineModule({
  start(ctx) {
    let tries = 0
    ctx.get(Regions).add({
      region: 'dashboard',
      order: 2,
      async mount(element) {
        if (++tries === 1) throw new Error('The warehouse did not answer.')
        element.innerHTML = '<h2>Stock</h2>7 items are running low'
      },
    })
  },
})

export default {
  title: 'Regions',
  summary: 'Modules fill a region by its name. A view that throws shows an error with Retry, and harms no neighbour.',
  order: 10,
  async run(stage) {
    stage.innerHTML = `
      <div class="row">
        <label><input type="checkbox" name="sales" checked> Sales module</label>
        <label><input type="checkbox" name="stock" checked> Stock module</label>
      </div>
      <marquetry-region name="dashboard" mode="list" class="cards">
        <p slot="loading" class="note">Loading…</p>
        <p slot="empty" class="note">No module has anything to show.</p>
      </marquetry-region>`
    const catalog = [
      { name: 'sales', module: sales },
      { name: 'stock', module: stock },
    ]
    const host = createHost({ catalog, use: [ui({ root: stage })] })
    for (const box of stage.querySelectorAll('input')) {
      box.onchange = () => (box.checked ? host.load(box.name) : host.unload(box.name))
    }
    await host.start()
    return host
  },
} satisfies Recipe

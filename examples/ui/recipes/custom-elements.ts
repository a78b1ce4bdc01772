import { createHost, defineModule } from 'marquetry'
import { Regions, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

class CustomerCard extends HTMLElement {
  constructor() {
    super()
    const root = this.attachShadow({ mode: 'open' })
    root.innerHTML = `
      <label>Customer <select part="field"><option>Northwind</option><option>Contoso</option></select></label>
      <marquetry-region name="facts" mode="list" part="facts">
        <span slot="empty">Nothing is known of this customer.</span>
      </marquetry-region>`
    const select = root.querySelector('select')!
    const facts = root.querySelector('marquetry-region')!
    facts.context = select.value
    select.onchange = () => {
      facts.context = select.value
    }
  }
}

const customers = defineModule({
  start(ctx) {
    // A tag can be defined only once in a page, and a module may be started again.
    if (!customElements.get('customer-card')) customElements.define('customer-card', CustomerCard)
    ctx
      .get(Regions)
      .add({ region: 'main', mount: (element) => element.append(document.createElement('customer-card')) })
  },
})

const billing = defineModule({
  start: (ctx) =>
    ctx.get(Regions).add({
      region: 'facts',
      mount: (element, _scope, view) =>
        view.context.subscribe((customer) => element.replaceChildren(`No open invoices for ${customer}.`)),
    }),
})

export default {
  title: 'Custom elements',
  summary: 'The view is a custom element. A region in its shadow root passes the customer to a view of another module.',
  order: 135,
  async run(stage) {
    stage.innerHTML = '<marquetry-region name="main"></marquetry-region>'
    const catalog = [
      { name: 'customers', module: customers },
      { name: 'billing', module: billing },
    ]
    const host = createHost({ catalog, use: [ui({ root: stage })] })
    await host.start()
    return host
  },
} satisfies Recipe

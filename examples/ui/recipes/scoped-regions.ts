import { contract, createHost, defineModule, effect } from 'marquetry'
import { Regions, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

const Pages = contract<{ show(page: string): unknown }>('crm.pages')

const customers = defineModule({
  start(ctx) {
    // A scoped service is built with the scope that asks, so it gets the regions of that copy of the view.
    ctx.provide(Pages, (scope) => ({ show: (page) => scope.get(Regions).navigate('page', page) }), {
      lifetime: 'scoped',
    })

    const regions = ctx.get(Regions)
    for (const customer of ['Northwind', 'Contoso']) {
      regions.add({
        region: 'customers',
        mount(element, scope) {
          element.innerHTML = `<h2></h2>
            <div class="row"><button value="profile">Profile</button><button value="invoices">Invoices</button></div>
            <marquetry-region name="page"></marquetry-region>`
          element.querySelector('h2')!.textContent = customer
          element.querySelector('marquetry-region')!.context = customer
          for (const button of element.querySelectorAll('button')) {
            button.onclick = () => scope.get(Pages).show(button.value)
          }
        },
      })
    }
    for (const name of ['profile', 'invoices']) {
      regions.add({
        name,
        region: 'page',
        mount: (element, _scope, view) =>
          effect(() => {
            element.textContent = `The ${name} of ${view.context.value}`
          }),
      })
    }
  },
})

export default {
  title: 'Scoped regions',
  summary: 'Each card has its own region named "page", with its own context. The buttons change only their own card.',
  order: 40,
  async run(stage) {
    stage.innerHTML = '<marquetry-region name="customers" mode="list" class="cards"></marquetry-region>'
    const host = createHost({ catalog: [{ name: 'customers', module: customers }], use: [ui({ root: stage })] })
    await host.start()
    return host
  },
} satisfies Recipe

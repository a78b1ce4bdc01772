import { computed, contract, createHost, defineModule, effect, signal } from 'marquetry'
import { Regions, ui, type ViewHooks, viewName } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

type Prices = { of(item: string): Promise<number> }
const Prices = contract<Prices>('shop.prices')
const Basket = viewName<{ item: string }>('basket')

/** It knows nothing of the DOM, so a test in Node can drive it. */
class BasketModel implements ViewHooks<{ item: string }> {
  readonly quantity = signal(1)
  readonly #price = signal(0)
  readonly total = computed(() => this.quantity.value * this.#price.value)

  constructor(readonly prices: Prices) {}

  async navigatedTo({ item }: { item: string }) {
    this.#price.value = await this.prices.of(item)
  }
}

const shop = defineModule({
  start(ctx) {
    ctx.provideValue(Prices, { of: async (item) => (item === 'tea' ? 4 : 9) })
    ctx.get(Regions).add({
      name: Basket,
      viewModel: (scope) => new BasketModel(scope.get(Prices)),
      mount(element, _scope, { model }) {
        element.innerHTML = '<label>Boxes of tea <input type="number" min="0" value="1"></label> <output></output>'
        const input = element.querySelector('input')!
        input.oninput = () => (model.quantity.value = Number(input.value))
        return effect(() => {
          element.querySelector('output')!.value = `Total: €${model.total.value}`
        })
      },
    })
  },
})

export default {
  title: 'View models',
  summary: 'The model is built in the scope of its view, with its services, and receives the navigation hooks.',
  order: 80,
  async run(stage) {
    stage.innerHTML = '<marquetry-region name="main"></marquetry-region>'
    const host = createHost({ catalog: [{ name: 'shop', module: shop }], use: [ui({ root: stage })] })
    await host.start()
    await host.get(Regions).navigate('main', Basket, { item: 'tea' })
    return host
  },
} satisfies Recipe

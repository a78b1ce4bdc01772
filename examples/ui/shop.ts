import { contract, defineModule, event, type Signal, signal } from 'marquetry'
import { Commands, commandName, Regions } from 'marquetry/ui'

export const Basket = contract<Signal<number>>('shop.basket')
export const Payments = contract<string, { title: string }>('shop.payments')
export const Ordered = event<{ count: number }>('shop.ordered')
export const Order = commandName('shop.order')

/** What the React and Vue recipes draw. It knows of neither. */
export const shop = defineModule({
  start(ctx) {
    const basket = signal(0)
    ctx.provideValue(Basket, basket)
    for (const title of ['card', 'invoice']) ctx.provideValue(Payments, title, { name: title, meta: { title } })
    ctx.get(Commands).add({
      name: Order,
      canRun: () => basket.value > 0,
      async run() {
        await ctx.emit(Ordered, { count: basket.value })
        basket.value = 0
      },
    })
    ctx.get(Regions).add({
      region: 'postage',
      mount: (element, _scope, view) =>
        view.context.subscribe((count) => element.replaceChildren(`Postage for ${count}, worked out in plain DOM`)),
    })
  },
})

import { createHost, defineModule } from 'marquetry'
import { commands, Regions, ui } from 'marquetry/ui'
import { Region, useCommand, useEvent, useOffers, useService, useValue, vue } from 'marquetry/vue'
import { defineComponent, h, ref } from 'vue'
import type { Recipe } from '../recipe.js'
import { Basket, Order, Ordered, Payments, shop } from '../shop.js'

// The same calls go in the <script setup> of a single-file component.
const Checkout = defineComponent(() => {
  const count = useValue(useService(Basket))
  const payments = useOffers(Payments)
  const order = useCommand(Order)
  const status = ref('Nothing ordered yet')
  useEvent(Ordered, ({ count }) => {
    status.value = `Ordered ${count}`
  })
  return () => [
    h('div', { class: 'row' }, [
      h('button', { onClick: () => count.value++ }, 'Add one'),
      h('button', { disabled: !order.canRun, onClick: order.run }, `Order ${count.value}`),
      h('output', status.value),
    ]),
    h('p', `Pay by ${payments.value.map(({ meta }) => meta.title).join(' or ')}`),
    h(Region, { name: 'postage', context: count.value, class: 'note' }),
  ]
})

const checkout = defineModule({
  start: (ctx) => ctx.get(Regions).add({ region: 'main', mount: vue(Checkout) }),
})

export default {
  title: 'Vue',
  summary: 'A component as a view, with a service, a signal, offers, an event, a command and a region of its own.',
  order: 150,
  async run(stage) {
    stage.innerHTML = '<marquetry-region name="main"></marquetry-region>'
    const catalog = [
      { name: 'shop', module: shop },
      { name: 'checkout', module: checkout, dependsOn: ['shop'] },
    ]
    const host = createHost({ catalog, use: [ui({ root: stage }), commands()] })
    await host.start()
    return host
  },
} satisfies Recipe

import { createHost, defineModule } from 'marquetry'
import { Region, react, useCommand, useEvent, useOffers, useService, useValue } from 'marquetry/react'
import { commands, Regions, ui } from 'marquetry/ui'
import { useState } from 'react'
import type { Recipe } from '../recipe.js'
import { Basket, Order, Ordered, Payments, shop } from '../shop.js'

function Checkout() {
  const basket = useService(Basket)
  const count = useValue(basket)
  const payments = useOffers(Payments)
  const order = useCommand(Order)
  const [status, setStatus] = useState('Nothing ordered yet')
  useEvent(Ordered, ({ count }) => setStatus(`Ordered ${count}`))
  return (
    <>
      <div className="row">
        <button type="button" onClick={() => basket.value++}>
          Add one
        </button>
        <button type="button" disabled={!order.canRun} onClick={order.run}>
          Order {count}
        </button>
        <output>{status}</output>
      </div>
      <p>Pay by {payments.map(({ meta }) => meta.title).join(' or ')}</p>
      <Region name="postage" context={count} className="note" />
    </>
  )
}

const checkout = defineModule({
  start: (ctx) => ctx.get(Regions).add({ region: 'main', mount: react(Checkout, { strict: true }) }),
})

export default {
  title: 'React',
  summary: 'A component as a view, with a service, a signal, offers, an event, a command and a region of its own.',
  order: 140,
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

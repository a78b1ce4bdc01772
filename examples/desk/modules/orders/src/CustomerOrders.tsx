import { Store } from '@desk/contracts'
import { useService, useValue, useView } from 'marquetry/react'
import { OrderTable } from './OrderTable'

/** Shows inside a customer's page, which another team wrote in Vue. */
export function CustomerOrders() {
  const customer = useValue(useView().context)
  const orders = useValue(useService(Store).orders.all)
  return (
    <div className="card flush">
      <header>
        <h3>Orders</h3>
      </header>
      <OrderTable orders={orders.filter((order) => order.customer === customer)} brief />
    </div>
  )
}

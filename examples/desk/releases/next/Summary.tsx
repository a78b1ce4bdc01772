// Takes the place of the file of this name in modules/orders/src.
import { money, type Order, totalOf } from '@desk/contracts'

const freeFrom = 200_000

export function Summary({ order }: { order: Order }) {
  const total = totalOf(order)
  return (
    <div className="card">
      <h3>
        Free delivery <span className="pill good">New</span>
      </h3>
      <progress max={freeFrom} value={total} aria-label="Towards free delivery" />
      <p className="muted">{total < freeFrom ? `${money(freeFrom - total)} to go` : 'This order ships free.'}</p>
      <dl className="facts">
        <dt className="total">Total</dt>
        <dd className="total">{money(total)}</dd>
      </dl>
    </div>
  )
}

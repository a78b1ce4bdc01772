import { money, type Order, totalOf } from '@desk/contracts'

export function Summary({ order }: { order: Order }) {
  return (
    <div className="card">
      <h3>Summary</h3>
      <dl className="facts">
        <dt>Lines</dt>
        <dd>{order.lines.length}</dd>
        <dt>Items</dt>
        <dd>{order.lines.reduce((sum, { quantity }) => sum + (quantity || 0), 0)}</dd>
        <dt className="total">Total</dt>
        <dd className="total">{money(totalOf(order))}</dd>
      </dl>
    </div>
  )
}

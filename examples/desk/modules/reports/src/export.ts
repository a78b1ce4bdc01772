import { h, type Store, totalOf } from '@desk/contracts'

/** A spreadsheet would run a cell that begins like a formula. */
const cell = (text: string) => `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`

/** Downloads all orders as CSV. */
export function exportOrders({ orders, customers }: Store): void {
  const rows = orders.all.value.map((order) => {
    const { id, customer, placed, status } = order
    return [id, cell(customers.get(customer)?.name ?? ''), placed, status, (totalOf(order) / 100).toFixed(2)].join()
  })
  const text = ['Order,Customer,Placed,Status,Total', ...rows].join('\r\n')
  h('a', { href: `data:text/csv;charset=utf-8,${encodeURIComponent(text)}`, download: 'orders.csv' }).click()
}

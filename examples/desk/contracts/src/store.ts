import { contract, type ReadonlySignal } from 'marquetry'

export interface Customer {
  readonly id: string
  readonly name: string
  readonly town: string
  readonly email: string
  /** Days to pay. */
  readonly terms: number
}

export interface Product {
  readonly id: string
  readonly name: string
  /** In cents, as all money is. */
  readonly price: number
}

export interface Line {
  /** Tells it from the order's other lines. */
  readonly id: number
  readonly product: string
  readonly quantity: number
  readonly price: number
}

export const statuses = ['Draft', 'Confirmed', 'Shipped'] as const

export interface Order {
  readonly id: string
  readonly customer: string
  readonly status: (typeof statuses)[number]
  /** Days are written as 2030-01-31. */
  readonly placed: string
  readonly due: string
  readonly reference: string
  readonly notes: string
  readonly lines: readonly Line[]
}

/** Records of one kind. An effect that reads any of them follows their changes. */
export interface Table<T extends { readonly id: string }> {
  readonly all: ReadonlySignal<readonly T[]>
  get(id: string): T | undefined
  /** Gives a record the next id, and keeps it. */
  add(fields: Omit<T, 'id'>): T
  update(record: T): void
  remove(id: string): void
}

export interface Store {
  readonly customers: Table<Customer>
  readonly orders: Table<Order>
  readonly products: readonly Product[]
}

export const Store = contract<Store>('desk.store')

export const amountOf = ({ quantity, price }: Line): number => (quantity || 0) * price
export const totalOf = ({ lines }: Order): number => lines.reduce((sum, line) => sum + amountOf(line), 0)
export const sumOf = (orders: readonly Order[]): number => orders.reduce((sum, order) => sum + totalOf(order), 0)

/** The local day that is so many days from today. */
export function fromToday(days: number): string {
  const now = new Date()
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + days)).toISOString().slice(0, 10)
}

import { type Customer, fromToday, type Order, type Product } from '@desk/contracts'

// A veneer merchant that does not exist, with customers that do not either.
export const products: Product[] = [
  { id: 'walnut', name: 'Walnut burl veneer', price: 4850 },
  { id: 'maple', name: 'Bird’s-eye maple veneer', price: 3200 },
  { id: 'oak', name: 'Quartered oak veneer', price: 1875 },
  { id: 'cherry', name: 'Figured cherry veneer', price: 2640 },
  { id: 'banding', name: 'Chevron inlay banding', price: 920 },
  { id: 'glue', name: 'Hide glue, 1 kg', price: 2200 },
  { id: 'shellac', name: 'Blond shellac, 500 g', price: 2790 },
  { id: 'saw', name: 'Fret saw', price: 6400 },
]

const firms = [
  ['Lorem Interiors', 'Anytown'],
  ['Ipsum Boatworks', 'Port Nowhere'],
  ['Placeholder & Sons', 'Sampleton'],
  ['Mock Tudor Restoration', 'Little Figment'],
  ['Foobar Furniture', 'Testville'],
  ['Dry Run Stagecraft', 'Anytown'],
  ['Specimen Guitars', 'Upper Madeup'],
  ['Example Cabinet Co.', 'Sampleton'],
]

export const sampleCustomers = (): Customer[] =>
  firms.map(([name, town], index) => ({
    id: String(101 + index),
    name,
    town,
    email: `orders@${name.split(' ')[0].toLowerCase()}.example`,
    terms: [30, 14, 60][index % 3],
  }))

/** The same orders each time, placed over the last half year. */
export function sampleOrders(): Order[] {
  let seed = 11
  const pick = (count: number) => (seed = (seed * 16807) % 2147483647) % count
  return Array.from({ length: 48 }, (_, index) => {
    const age = Math.round((47 - index) ** 1.35)
    const first = pick(products.length)
    return {
      id: String(1001 + index),
      customer: String(101 + ((index * 3 + pick(2)) % firms.length)),
      status: index > 45 ? 'Draft' : index > 40 ? 'Confirmed' : 'Shipped',
      placed: fromToday(-age),
      due: fromToday(14 - age),
      reference: `PO-${4000 + pick(5000)}`,
      notes: '',
      lines: Array.from({ length: 2 + pick(3) }, (_, id) => {
        const { id: product, price } = products[(first + id * 3) % products.length]
        return { id, product, price, quantity: 2 + pick(24) }
      }),
    }
  })
}

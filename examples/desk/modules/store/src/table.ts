import type { Table } from '@desk/contracts'
import { type Scope, signal } from 'marquetry'

/** A table in `localStorage`, which the desk's other browser tabs see too. A real desk would call its server here. */
export function storedTable<T extends { readonly id: string }>(
  scope: Scope,
  key: string,
  sample: () => T[],
): Table<T> & { reset(): void } {
  const read = (): T[] => JSON.parse(localStorage.getItem(key) ?? 'null') ?? sample()
  const all = signal(read())
  const write = (records: T[]) => {
    localStorage.setItem(key, JSON.stringify(records))
    all.value = records
  }
  addEventListener('storage', (event) => event.key === key && (all.value = read()), { signal: scope.signal })
  return {
    all,
    get: (id) => all.value.find((record) => record.id === id),
    add(fields) {
      const record = { ...fields, id: String(Math.max(0, ...all.value.map(({ id }) => Number(id))) + 1) } as T
      write([...all.value, record])
      return record
    },
    update: (record) => write(all.value.map((old) => (old.id === record.id ? record : old))),
    remove: (id) => write(all.value.filter((record) => record.id !== id)),
    reset: () => write(sample()),
  }
}

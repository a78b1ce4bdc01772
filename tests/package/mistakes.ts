// Each marked line is a mistake that must not compile; all the other lines must. `types.test.ts` checks both.
import {
  contract,
  createHost,
  defineModule,
  event,
  type Handle,
  handleFactory,
  inject,
  injectAsync,
  injectClass,
  many,
  optional,
} from 'marquetry'
import { Regions, viewName } from 'marquetry/ui'
import * as v from 'valibot'

class Prices {
  constructor(
    readonly currency: string,
    readonly rates: number[],
  ) {}
}
const Currency = contract<string>('currency')
const Rate = contract<number, { region: string }>('rate')
const PriceList = contract<Prices>('prices')
const Database = contract<Promise<{ query(): string }>>('database')
const Open = contract<(id: number) => Handle<string>>('open')
const Ordered = event<{ id: string }>('ordered')
const Closed = event('closed')
const host = createHost()

host.provide(Currency, () => 'EUR')
// @ts-expect-error a provider of the wrong type
host.provide(Currency, () => 5)
// @ts-expect-error a value in place of a factory
host.provide(Currency, 'EUR')
// @ts-expect-error an async factory for a contract that is not a promise
host.provide(Currency, async () => 'EUR')
// @ts-expect-error a value of the wrong type
host.provideValue(Currency, 5)
// @ts-expect-error an unknown lifetime
host.provide(Currency, () => 'EUR', { lifetime: 'forever' })
// @ts-expect-error metadata of the wrong shape
host.provide(Rate, () => 1, { meta: { region: 5 } })
// @ts-expect-error a decorator that changes the type
host.decorate(Currency, (inner) => inner.length)
// @ts-expect-error what find gives may be absent
host.find(Currency).length
// @ts-expect-error a string is no contract
host.get('currency')
// @ts-expect-error an event is no contract
host.get(Ordered)
host.offers(Rate).value[0].meta.region satisfies string
// @ts-expect-error the list of offers is not the reader's to set
host.offers(Rate).value = []

host.provide(PriceList, injectClass([Currency, many(Rate)], Prices))
// @ts-expect-error dependencies in the wrong order
host.provide(PriceList, injectClass([many(Rate), Currency], Prices))
// @ts-expect-error a dependency too few
host.provide(PriceList, injectClass([Currency], Prices))
// @ts-expect-error an optional dependency for a required parameter
host.provide(PriceList, injectClass([optional(Currency), many(Rate)], Prices))
// @ts-expect-error an async dependency used as if it were there
inject([Database], (database) => database.query())
injectAsync([Database], (database) => database.query())
host.provide(
  Open,
  handleFactory((_scope, id: number) => String(id)),
)
host.provide(
  Open,
  // @ts-expect-error a run-time argument of the wrong type
  handleFactory((_scope, id: string) => id),
)

host.emit(Ordered, { id: '7' })
host.emit(Closed)
// @ts-expect-error a wrong payload
host.emit(Ordered, { id: 7 })
// @ts-expect-error a missing payload
host.emit(Ordered)
// @ts-expect-error a handler of another payload
host.on(Ordered, (payload: number) => payload)
// @ts-expect-error a contract is no event
host.emit(Currency, 'EUR')

const checked = defineModule({
  config: v.object({ size: v.number() }),
  start(ctx) {
    ctx.config.size satisfies number
    // @ts-expect-error a setting that the schema lacks
    ctx.config.colour
  },
})
const trusting = defineModule<{ url: string }>({ start: (ctx) => ctx.config.url })
createHost({
  catalog: [
    { name: 'a', module: checked },
    { name: 'b', module: async () => trusting },
    { name: 'c', module: trusting },
  ],
})
// @ts-expect-error a module with no start
createHost({ catalog: [{ name: 'a', module: {} }] })
// @ts-expect-error an unknown load mode
createHost({ catalog: [{ name: 'a', entry: 'a.js', load: 'lazy' }] })

const Order = viewName<{ id: string }>('order')
host.get(Regions).navigate('main', Order, { id: '7' })
// @ts-expect-error wrong parameters for a typed view
host.get(Regions).navigate('main', Order, { id: 7 })
// @ts-expect-error a view with no mount
host.get(Regions).add({ name: 'order' })

// Compiled by view-name.test.ts. Each marked line is a mistake that must not compile.
import { type Regions, viewName } from 'marquetry/ui'

declare const regions: Regions
const Order = viewName<{ id: number }>('order')

regions.navigate('main', 'anything')
regions.navigate('main', 'anything', { id: '7' }, { replace: true })
regions.navigate('main', Order, { id: 7 })
// @ts-expect-error a parameter of the wrong type
regions.navigate('main', Order, { id: '7' })
// @ts-expect-error the parameters are required
regions.navigate('main', Order)

regions.add({
  name: Order,
  viewModel: () => ({ total: 1 }),
  mount(_element, _scope, { params, model }) {
    params.value.id.toFixed(model.total)
    // @ts-expect-error no such parameter
    params.value.customer
    return { navigatedTo: ({ id }) => id.toFixed() }
  },
})
// @ts-expect-error a guard answers yes or no
regions.add({ name: 'a', mount: () => ({ canLeave: () => 'no' }) })

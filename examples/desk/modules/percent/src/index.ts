import { Operator } from '@desk/contracts'
import { defineModule } from 'marquetry'

// Their symbols and titles are in package.json, so the calculator has their keys before this runs.
export default defineModule({
  start(ctx) {
    ctx.provideValue(Operator, (amount, percent) => amount * (1 + percent / 100), { name: 'markup' })
    ctx.provideValue(Operator, (amount, percent) => amount * (1 - percent / 100), { name: 'discount' })
  },
})

import { contract, defineModule } from 'marquetry'

const Operator = contract('calculator.operator')

function power(left, right) {
  return left ** right
}

export default defineModule({
  start(ctx) {
    ctx.provideValue(Operator, power, { name: '^', meta: { title: 'power' } })
  },
})

import { contract, defineModule } from 'marquetry'

const Operator = contract('calculator.operator')

function add(left, right) {
  return left + right
}

export default defineModule({
  start(ctx) {
    ctx.provideValue(Operator, add, { name: '+', meta: { title: 'add' } })
  },
})

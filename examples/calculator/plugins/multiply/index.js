import { contract, defineModule } from 'marquetry'

const Operator = contract('calculator.operator')

function multiply(left, right) {
  return left * right
}

export default defineModule({
  start(ctx) {
    ctx.provideValue(Operator, multiply, { name: '*', meta: { title: 'multiply' } })
  },
})

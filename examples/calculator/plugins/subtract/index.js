import { contract, defineModule } from 'marquetry'

const Operator = contract('calculator.operator')

function subtract(left, right) {
  return left - right
}

export default defineModule({
  start(ctx) {
    ctx.provideValue(Operator, subtract, { name: '-', meta: { title: 'subtract' } })
  },
})

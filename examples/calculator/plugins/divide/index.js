import { contract, defineModule } from 'marquetry'

const Operator = contract('calculator.operator')

function divide(left, right) {
  if (right === 0) throw new Error('Cannot divide by zero.')
  return left / right
}

export default defineModule({
  start(ctx) {
    ctx.provideValue(Operator, divide, { name: '/', meta: { title: 'divide' } })
  },
})

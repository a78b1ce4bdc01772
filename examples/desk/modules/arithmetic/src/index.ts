import { type Operation, Operator } from '@desk/contracts'
import { defineModule } from 'marquetry'

const operators: [title: string, symbol: string, key: string, Operation][] = [
  ['Add', '+', '+', (a, b) => a + b],
  ['Subtract', '−', '-', (a, b) => a - b],
  ['Multiply', '×', '*', (a, b) => a * b],
  ['Divide', '÷', '/', (a, b) => a / b],
]

export default defineModule({
  start(ctx) {
    for (const [title, symbol, key, operation] of operators) {
      ctx.provideValue(Operator, operation, { name: title.toLowerCase(), meta: { title, symbol, key } })
    }
  },
})

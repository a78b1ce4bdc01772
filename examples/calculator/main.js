// A calculator that knows no arithmetic: its operators are the folders under plugins/.
import { createInterface } from 'node:readline'
import { contract, createHost, effect } from 'marquetry'
import { fromDirectory } from 'marquetry/node'

/** A function of two numbers. The provider's name is its symbol. */
const Operator = contract('calculator.operator')

const host = createHost({
  catalog: [fromDirectory(process.argv[2] ?? new URL('plugins', import.meta.url), { watch: true })],
  onError: (error) => console.error(error.message),
})
await host.start()

const operators = host.offers(Operator)
const stopListing = effect(() => {
  const list = operators.value.map(({ name, meta }) => `${name} (${meta.title})`)
  console.log(`Operators: ${list.join(', ') || 'none'}`)
})

async function calculate(line) {
  const number = String.raw`(-?\d+(?:\.\d+)?)`
  const [, left, symbol, right] = line.match(String.raw`^\s*${number}\s*([^\s\d]+?)\s*${number}\s*$`) ?? []
  if (!symbol) return 'Write a sum such as 6 * 7.'
  const offer = operators.value.find(({ name }) => name === symbol)
  if (!offer) return `No plug-in offers ${symbol}.`
  const operate = await offer.load()
  return `${left} ${symbol} ${right} = ${operate(Number(left), Number(right))}`
}

console.log('Write a sum such as 6 * 7. Ctrl+D ends.')
for await (const line of createInterface({ input: process.stdin })) {
  console.log(await calculate(line).catch((error) => error.message))
}
stopListing()
await host.dispose()

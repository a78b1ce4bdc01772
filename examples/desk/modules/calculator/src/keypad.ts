import { h, Operator } from '@desk/contracts'
import { effect, type Scope } from 'marquetry'
import type { OpenView, Params } from 'marquetry/ui'
import type { Calculator, OperatorOffer } from './calculator'

const titles: Record<string, string> = { C: 'Clear', '⌫': 'Delete digit', '.': 'Point', '=': 'Equals' }
const onKeyboard: Record<string, string> = { Backspace: '⌫', Delete: 'C', ',': '.' }

export function drawKeypad(element: HTMLElement, scope: Scope, view: OpenView<Params, Calculator>): void {
  const { model } = view
  const offers = scope.offers(Operator)
  const button = (key: string | OperatorOffer, symbol: string, title = symbol) =>
    h('button', { ariaLabel: title, title, value: symbol, onclick: () => model.press(key) }, symbol)

  const close = h('button', { className: 'quiet', ariaLabel: 'Close calculator', onclick: () => view.close() }, '×')
  const [pending, display] = [h('span'), h('output', { ariaLabel: 'Result' })]
  const digits = [...'789456123C0.⌫='].map((key) => button(key, key, titles[key]))
  const operators = h('div', { className: 'operators', role: 'group', ariaLabel: 'Operators' })
  element.append(
    h('header', {}, h('h2', {}, 'Calculator'), close),
    h('div', { className: 'display' }, pending, display),
    operators,
    h('div', { className: 'digits' }, ...digits),
  )

  // The keys follow the plug-ins as they come and go, and include those that have not been fetched.
  scope.own(
    offers.subscribe((all) => {
      const focused = operators.querySelector<HTMLButtonElement>(':focus')?.value
      const keys = all.map((offer) => button(offer, offer.meta.symbol, offer.meta.title))
      operators.replaceChildren(...keys)
      keys.find(({ value }) => value === focused)?.focus()
    }),
  )
  scope.own(
    effect(() => {
      const { left, operator } = model.pending.value ?? {}
      pending.textContent = operator ? `${left} ${operator.meta.symbol}` : ''
      display.value = model.display.value
    }),
  )

  element.tabIndex = -1
  element.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return
    const typed = event.key === 'Enter' && event.target === element ? '=' : (onKeyboard[event.key] ?? event.key)
    const key = /^[\d.=C⌫]$/.test(typed) ? typed : offers.value.find(({ meta }) => meta.key === typed)
    if (key) model.press(key)
    else if (typed === 'Escape') view.close()
    else return
    event.preventDefault()
  }
}

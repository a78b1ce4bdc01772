import type { Operation, OperatorMeta } from '@desk/contracts'
import { type Offer, signal } from 'marquetry'

export type OperatorOffer = Offer<Operation, OperatorMeta>

/** Works from left to right, as a desk calculator does. */
export class Calculator {
  readonly display = signal('0')
  /** The left side and the operator, while the right side is being typed. */
  readonly pending = signal<{ left: number; operator: OperatorOffer }>()
  #typing = false
  #queue: Promise<unknown> = Promise.resolve()

  /** Takes a digit, `.`, `=`, `C`, `⌫` or an operator. Keys wait their turn, since an operator may have to be fetched. */
  press(key: string | OperatorOffer): void {
    this.#queue = this.#queue
      .then(() => (typeof key === 'object' ? this.#operate(key) : key === '=' ? this.#operate() : this.#type(key)))
      // The host has reported the plug-in that failed to load.
      .catch(() => this.#finish(Number.NaN))
  }

  #type(key: string): void {
    const text = this.#typing ? this.display.value : '0'
    if (key === 'C') this.#finish(0)
    else if (key === '⌫') this.display.value = text.slice(0, -1) || '0'
    else if (text.length < 12 && !(key === '.' && text.includes('.'))) {
      this.display.value = (text + key).replace(/^0(?=\d)/, '')
      this.#typing = true
    }
  }

  async #operate(next?: OperatorOffer): Promise<void> {
    const { left, operator } = this.pending.value ?? {}
    const right = Number(this.display.value)
    // A second operator in a row takes the place of the first.
    const result = operator && (this.#typing || !next) ? (await operator.load())(left!, right) : right
    this.#finish(result)
    if (next && Number.isFinite(result)) this.pending.value = { left: Number(this.display.value), operator: next }
  }

  #finish(result: number): void {
    this.display.value = Number.isFinite(result) ? String(Number(result.toPrecision(12))) : 'Error'
    this.pending.value = undefined
    this.#typing = false
  }
}

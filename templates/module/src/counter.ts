import { signal } from 'marquetry'

/** The view's state and behaviour. It needs no page, so a test can drive it. */
export class Counter {
  readonly count = signal(0)

  add() {
    this.count.value++
  }
}

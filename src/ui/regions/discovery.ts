import { type Signal, signal, untracked } from '@preact/signals-core'
import type { ScopeNode } from '../../scope/scope-node.js'
import type { RegionNode } from './region-node.js'
import { alike, type Registration } from './registration.js'
import { type SavedView, save } from './saved.js'
import { watch } from './ui-state.js'

const unitOf = ({ scope }: Registration): unknown => (scope as ScopeNode).unit

/** Keeps a region in line with the registered views: opens those meant for it, and swaps in their next versions. */
export class Discovery {
  /** Views that have gone and are expected back. */
  readonly waiting: Signal<readonly SavedView[]>
  readonly #region: RegionNode
  readonly #dismissed = new Set<Registration>()
  readonly #nudges = signal(0)
  #seen = new Set<Registration>()

  constructor(region: RegionNode, saved: readonly SavedView[] = []) {
    this.#region = region
    this.waiting = signal(saved)
  }

  start(): void {
    const region = this.#region
    const { ui, view: outer } = region.place
    watch(region.scope, () => {
      this.#nudges.value
      const replacing = ui.replacing.value
      const all = ui.registrations.value.filter(({ scope }) => !replacing.includes(scope.module))
      const meant = all.filter((registration) => this.#isMeant(registration))
      // A view's `mount` may make its inner regions first and register their views later.
      const patient = !!outer?.mounting.value
      untracked(() => {
        if (region.scope.signal.aborted) return
        this.#carryOver(all, meant, ({ scope }) => patient || replacing.includes(scope.module))
        this.#discover(meant.filter((each) => !this.#dismissed.has(each) && !each.scope.signal.aborted))
      })
    })
  }

  /** Has the region looked at again. */
  nudge(): void {
    this.#nudges.value = this.#nudges.peek() + 1
  }

  /** Keeps a view that was closed from being opened again. */
  dismiss(registration: Registration): void {
    this.#dismissed.add(registration)
  }

  #isMeant({ view, place }: Registration): boolean {
    const region = this.#region
    if (view.region !== region.name) return view.region === region
    return !place.parent || region.place.isIn(place) || place.matches(region.name).includes(region)
  }

  #carryOver(all: Registration[], meant: Registration[], mayReturn: (gone: Registration) => boolean): void {
    const region = this.#region
    const present = new Set(all)
    const fresh = all.filter((each) => !this.#seen.has(each) && (meant.includes(each) || each.view.name !== undefined))
    const successors = new Map<Registration, Registration | undefined>()
    const successorOf = (old: Registration): Registration | undefined => {
      if (present.has(old)) return old
      if (!successors.has(old)) {
        const index = fresh.findIndex(
          (next) =>
            alike(old, next) &&
            (next.place.parent
              ? next.place !== old.place && region.place.isIn(next.place)
              : unitOf(old) !== unitOf(next)),
        )
        successors.set(old, index < 0 ? undefined : fresh.splice(index, 1)[0])
      }
      return successors.get(old)
    }
    // Views with no name are paired with their successors by the order in which they were registered.
    for (const old of this.#seen) if (!present.has(old) && this.#isMeant(old)) successorOf(old)
    this.#seen = present

    const saved = [...this.waiting.peek()]
    const leaving = region.views
      .peek()
      .filter(
        ({ registration, discovered }) => !(discovered ? meant.includes(registration) : present.has(registration)),
      )
    for (const view of leaving) {
      const old = view.registration
      if (!present.has(old) && (successorOf(old) || mayReturn(old))) saved.push(save(view))
    }
    const waiting = saved.filter(({ registration }) => !successorOf(registration) && mayReturn(registration))
    if (saved.length) this.waiting.value = waiting
    for (const view of leaving) view.scope.dispose()
    for (const view of saved) {
      const next = successorOf(view.registration)
      if (next) region.open(next, { ...view, discovered: view.discovered && meant.includes(next) })
    }
    for (const old of [...this.#dismissed]) {
      const next = successorOf(old)
      if (next || !mayReturn(old)) this.#dismissed.delete(old)
      if (next) this.#dismissed.add(next)
    }
  }

  #discover(meant: Registration[]): void {
    const region = this.#region
    const { mode } = region
    const open = new Map(region.views.peek().map((view) => [view.registration, view]))
    const taken = region.blank || (region.chosen && region.active.peek()) || this.waiting.peek().some((v) => v.active)
    const free = mode !== 'list' && !taken
    for (const [index, registration] of meant.entries()) {
      const first = free && !index
      const view = open.get(registration)
      if (view) {
        if (first) region.show(view)
      } else if (first || region.keeps(registration)) {
        region.open(registration, { discovered: true, active: first || mode === 'list' })
      }
    }
  }
}

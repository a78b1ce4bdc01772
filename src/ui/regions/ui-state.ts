import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals-core'
import type { Host } from '../../host/host.js'
import type { ErrorHandler } from '../../host/services.js'
import type { Routing } from '../navigation/routing.js'
import { isStarting } from '../sessions.js'
import type { Texts } from '../texts.js'
import type { ExtrasSource } from './extras.js'
import type { RegionNode } from './region-node.js'
import { type Registration, registrationsOf, type ViewOffer } from './registration.js'
import { Views } from './view.js'
import type { ViewNode } from './view-node.js'

/** All that the regions of one host share. */
export class UiState {
  readonly report: ErrorHandler
  readonly texts: Texts
  readonly extras: ExtrasSource
  /** The host, and the child hosts that show their views in its regions. */
  readonly hosts: Signal<readonly Host[]> = signal([])
  readonly regions: Signal<readonly RegionNode[]> = signal([])
  readonly views: Signal<readonly ViewNode[]> = signal([])
  /** Set by `router()`. */
  readonly routing: Signal<Routing | undefined> = signal()
  readonly #offers = computed(() => this.hosts.value.map((host) => host.offers(Views)))
  readonly offers: ReadonlySignal<readonly ViewOffer[]> = computed(() => this.#offers.value.flatMap((o) => o.value))
  /** The views of the running modules, in order. */
  readonly registrations: ReadonlySignal<ReadonlyMap<Registration, number>> = computed(() =>
    registrationsOf(this.offers.value),
  )
  /** The modules that have been stopped to make room for their next version. */
  readonly replacing: ReadonlySignal<readonly (string | undefined)[]> = computed(() =>
    this.hosts.value.flatMap((host) => host.replacing.value),
  )
  /** Whether start-up modules are on their way, which may yet fill a region. */
  readonly starting: ReadonlySignal<boolean> = computed(() => this.hosts.value.some(isStarting))
  readonly focused: ReadonlySignal<ViewNode | undefined> = computed(() => {
    let best: ViewNode | undefined
    let rest = this.views.value.filter((view) => !view.passive && view.place.shown)
    while (rest.length) {
      const outer = rest.reduce((a, b) => (b.used.value > a.used.value ? b : a))
      rest = rest.filter((view) => view !== outer && view.place.isIn(outer.place))
      best = outer
    }
    return best
  })
  /** Counts up, to tell which of two things came later. */
  clock = 0

  constructor(report: ErrorHandler, texts: Texts, extras: ExtrasSource) {
    this.extras = extras
    this.report = report
    this.texts = texts
  }
}

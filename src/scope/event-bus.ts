import { type EventType, idOf } from './contract.js'
import { failure, quote } from './error.js'
import type { Release } from './scope.js'
import type { ScopeNode } from './scope-node.js'
import { isThenable } from './thenable.js'
import type { Backstage, Unit } from './unit.js'

/** One call of `emit`. */
export interface Emission {
  readonly event: EventType<unknown>
  readonly payload: unknown
  readonly from: Unit
}

interface Subscription {
  handler: ((payload: unknown) => unknown) | undefined
  readonly scope: ScopeNode
  /** The stage that its module was on when it subscribed. */
  readonly stage: Backstage | undefined
}

interface Channel {
  readonly subscriptions: Set<Subscription>
  /** The subscriptions as a list that no handler can change in mid-round. */
  round: Subscription[] | undefined
  last: Emission | undefined
  forget: Release | undefined
}

const done = Promise.resolve()

function call(subscription: Subscription, id: string, payload: unknown): PromiseLike<unknown> | undefined {
  try {
    const result = subscription.handler?.(payload)
    if (result !== undefined && isThenable(result)) {
      return result.then(undefined, (cause) => report(subscription, id, cause))
    }
  } catch (cause) {
    report(subscription, id, cause)
  }
  return undefined
}

function report({ scope }: Subscription, id: string, cause: unknown): void {
  scope.runtime.report(
    failure('handler-failed', `${scope.unit.label} failed to handle ${quote(id)}`, cause, scope.module),
  )
}

/** Delivers the events of one host. */
export class EventBus {
  /** Told of every event that is emitted in the open. */
  readonly observers: Set<(emission: Emission) => void> = new Set()
  readonly #channels = new Map<string, Channel>()

  on(event: EventType<unknown>, handler: (payload: unknown) => unknown, scope: ScopeNode): Release {
    const channel = this.#channel(event.id)
    const { stage } = scope.unit
    const subscription: Subscription = { handler, scope, stage }
    channel.subscriptions.add(subscription)
    channel.round = undefined
    const release = scope.own(() => {
      subscription.handler = undefined
      channel.subscriptions.delete(subscription)
      channel.round = undefined
    })
    if (event.replay && !scope.closed) {
      const last = stage?.held.findLast((held) => held.event.id === event.id) ?? channel.last
      if (last) call(subscription, event.id, last.payload)
    }
    return release
  }

  /** Whether anyone would hear an event, so that a payload which is costly to make can be spared. */
  isHeard({ id }: EventType<unknown>): boolean {
    return this.observers.size > 0 || !!this.#channels.get(id)?.subscriptions.size
  }

  /** `heardBy` is the stage whose subscribers were given this event while it was held. */
  emit(event: EventType<unknown>, payload: unknown, from: Unit, heardBy?: Backstage): Promise<void> {
    const { stage, root } = from
    if (!root || root.ended) return done
    const channel = this.#channel(idOf(event))
    if (stage) stage.held.push({ event, payload, from })
    else if (event.replay || this.observers.size) this.#record(channel, { event, payload, from }, root)
    channel.round ??= [...channel.subscriptions]
    let pending: PromiseLike<unknown>[] | undefined
    for (const subscription of channel.round) {
      const { scope } = subscription
      // A replayed event is state, which a module must keep up with even while it starts out of sight.
      const inEarshot = scope.unit.stage === stage || (event.replay && !stage)
      if (scope.closed || !inEarshot || (heardBy && subscription.stage === heardBy)) continue
      const result = call(subscription, event.id, payload)
      if (result) (pending ??= []).push(result)
    }
    return pending ? Promise.all(pending).then(() => {}) : done
  }

  #record(channel: Channel, emission: Emission, root: ScopeNode): void {
    for (const observe of this.observers) observe(emission)
    if (!emission.event.replay || root.closed) return
    channel.forget?.()
    channel.last = emission
    channel.forget = root.own(() => {
      channel.last = channel.forget = undefined
    })
  }

  #channel(id: string): Channel {
    let channel = this.#channels.get(id)
    if (!channel) {
      channel = { subscriptions: new Set(), round: undefined, last: undefined, forget: undefined }
      this.#channels.set(id, channel)
    }
    return channel
  }
}

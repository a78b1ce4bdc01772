import type { EventType } from '../../scope/contract.js'
import type { Scope } from '../../scope/scope.js'

/** One side of a link between a host and an application. */
export interface Relay {
  /** Emits an event that came from the other side. It is not sent back there. */
  emit(event: EventType<unknown>, payload: unknown): Promise<void>
}

/** Hands the listed events of a scope's host to `send`, beginning with those that the host keeps for replay. */
export function relay(
  scope: Scope,
  ids: readonly string[] | undefined,
  send: (event: EventType<unknown>, payload: unknown) => unknown,
): Relay {
  const arriving = new Set<{ id: string; payload: unknown }>()
  for (const id of new Set(ids)) {
    const kept = { id, replay: true }
    scope.on(kept, (payload) => {
      if ([...arriving].some((each) => each.id === id && Object.is(each.payload, payload))) return undefined
      // An id does not say whether its event is replayed, but a new subscriber finds out.
      let replay = false
      scope.on(kept, () => (replay = true))()
      return send({ id, replay }, payload)
    })
  }
  return {
    emit(event, payload) {
      const arrival = { id: event.id, payload }
      arriving.add(arrival)
      const delivered = scope.emit(event, payload)
      arriving.delete(arrival)
      return delivered
    },
  }
}

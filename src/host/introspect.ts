import { failure } from '../scope/error.js'
import type { Emission } from '../scope/event-bus.js'
import type { ScopeNode } from '../scope/scope-node.js'
import type { Unit } from '../scope/unit.js'
import type { ModuleTable } from './module-table.js'
import type { Introspection } from './services.js'

/** The {@link Introspection} of the host whose unit is `host`, for one asking scope. */
export function introspect(host: Unit, table: ModuleTable, asker: ScopeNode): Introspection {
  const { runtime } = host
  return {
    providers: () =>
      [...runtime.slots.values()]
        .flatMap((slot) => [...slot.providers])
        .filter(({ unit }) => host.notices(unit))
        .map(({ id, unit, lifetime, hidden, traits }) => ({
          contract: id,
          name: traits.name,
          module: unit.module,
          lifetime,
          private: hidden,
          decorator: !!traits.decorates,
        })),
    uses: (module) => [...((module === undefined ? host : table.active(module))?.uses ?? [])],
    onEvent(listener) {
      const observe = ({ event, payload, from }: Emission): void => {
        try {
          listener({ event: event.id, payload, module: from.module })
        } catch (cause) {
          runtime.report(
            failure('handler-failed', `${asker.unit.label} failed to observe an event`, cause, asker.module),
          )
        }
      }
      runtime.events.observers.add(observe)
      return asker.own(() => runtime.events.observers.delete(observe))
    },
  }
}

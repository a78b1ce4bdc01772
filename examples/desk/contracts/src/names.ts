import { contract, event, type ReadonlySignal } from 'marquetry'
import type { OfflineStatus } from 'marquetry/offline'
import { dialogName, viewName } from 'marquetry/ui'

export const OrderView = viewName<{ id: string }>('order')
export const CustomerView = viewName<{ id: string }>('customer')

/** Asks before something that cannot be undone. The shell provides it. */
export const Confirm = dialogName<{ text: string; action: string }, 'yes'>('confirm')

/** Regions that one party draws and others fill. The two kinds of panel have a customer's id as their context. */
export const region = {
  main: 'main',
  tools: 'tools',
  status: 'status',
  orderPanels: 'order-panels',
  customerPanels: 'customer-panels',
} as const

export interface Notice {
  readonly title: string
  readonly text?: string
  /** It takes the place of an earlier notice on this topic; its title unless said. */
  readonly topic?: string
  /** One that is `bad` stays until it is dismissed. */
  readonly tone?: 'good' | 'bad'
}

/** Asks the shell to tell the user something. */
export const Notified = event<Notice>('desk.notified')

/** How things stand with the offline copy. The shell provides it. */
export const OfflineCopy = contract<ReadonlySignal<OfflineStatus>>('desk.offline-copy')

export type Operation = (a: number, b: number) => number

export interface OperatorMeta {
  readonly symbol: string
  readonly title: string
  /** Its key on the keyboard. */
  readonly key?: string
}

/** A plug-in of the calculator. */
export const Operator = contract<Operation, OperatorMeta>('desk.operator')

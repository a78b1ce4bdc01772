import { contract, type ReadonlySignal } from 'marquetry'
import type { Command } from 'marquetry/ui'

/** A record that a view edits. */
export interface Editable<T> {
  /** The record as it is stored. If it goes, the view closes. */
  read(): T | undefined
  write(record: T): void
  title(record: T): string
  /** Why it cannot be saved, if there is a reason. */
  check(record: T): string | undefined
}

/** A record with the changes that are not yet saved. */
export interface Draft<T> {
  readonly record: ReadonlySignal<T>
  readonly problem: ReadonlySignal<string | undefined>
  /** Can run while there are changes. */
  readonly save: Command<void>
  change(fields: Partial<T>): void
}

export interface Documents {
  /** How many open views have changes. */
  readonly unsaved: ReadonlySignal<number>
  /** Makes the asking view an editor: it joins Save and Save all, asks before it closes, and outlives an update. */
  edit<T extends object>(editable: Editable<T>): Draft<T>
}

export const Documents = contract<Documents>('desk.documents')

import type { ErrorCode } from '../scope/error.js'
import type { PrismValue } from './prism-module.js'

/** A line of a file. */
export interface Spot {
  readonly file: string
  readonly line: number
}

/** A value, and where it is written. */
export interface Written {
  readonly text: string
  readonly line: number
}

/** A module or a group as either kind of file declares it, before any rule of Prism's is applied. */
export interface Declaration extends Spot {
  name?: Written
  ref?: Written
  type?: Written
  /** `InitializationMode`, in XAML. */
  mode?: Written
  /** `startupLoaded`, in App.config. */
  startup?: Written
  dependsOn: Written[]
  /** The properties that Prism does not have. */
  readonly extras: { readonly name: string; readonly value: PrismValue; readonly line: number }[]
  /** The names that the kind of file has for its properties. */
  readonly known: Vocabulary
  /** Only a group has these. */
  members?: Declaration[]
}

/** What a kind of file calls each property. */
export type Vocabulary = Readonly<Record<string, 'name' | 'ref' | 'type' | 'mode' | 'startup' | 'dependsOn'>>

/** Tells of something in the file that is read, but perhaps not as it was meant. */
export type Warn = (code: ErrorCode, message: string, spot: Spot) => void

/** The field that a property fills, whatever its letter case. */
export function fieldOf(known: Vocabulary, property: string): Vocabulary[string] | undefined {
  const lower = property.toLowerCase()
  for (const name in known) if (name.toLowerCase() === lower) return known[name]
  return undefined
}

/** The names in a list that is written as one value. */
export function splitNames({ text, line }: Written): Written[] {
  return text.split(/[,;]/).flatMap((name) => (name.trim() ? [{ text: name.trim(), line }] : []))
}

import { isRange, isVersion } from './versions.js'

type Test = (value: unknown) => boolean

/** Whether a value is an object with fields, and not a list. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

const text: Test = (value) => typeof value === 'string' && value !== ''
const range: Test = (value) => typeof value === 'string' && isRange(value)
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test)
const mapOf =
  (test: Test): Test =>
  (value) =>
    isRecord(value) && Object.values(value).every(test)
const isAbsentOr = (type: string, value: unknown): boolean => value === undefined || typeof value === type
const file: Test = (value) =>
  isRecord(value) && isAbsentOr('number', value.size) && isAbsentOr('string', value.integrity)
const offer: Test = (value) => isRecord(value) && isAbsentOr('string', value.name) && isAbsentOr('number', value.order)
const texts = listOf(text)
const ranges = mapOf(range)

/** The fields of an entry that are checked, each with its test. `explain.ts` says in words what they must be. */
export const fieldTests: ReadonlyMap<string, Test> = new Map<string, Test>([
  ['name', text],
  ['entry', text],
  ['version', (value) => text(value) && isVersion(value as string)],
  ['export', text],
  ['load', (value) => value === 'startup' || value === 'on-demand'],
  ['dependsOn', (value) => texts(value) || ranges(value)],
  ['provides', texts],
  ['requires', texts],
  ['shared', ranges],
  ['files', mapOf(file)],
  ['contributes', mapOf(listOf(offer))],
  ['module', (value) => isRecord(value) || typeof value === 'function'],
])

/** A short form of a value, for a message that says what was found. */
export function preview(value: unknown): string {
  try {
    const json = JSON.stringify(value) ?? typeof value
    return json.length > 80 ? `${json.slice(0, 80)}…` : json
  } catch {
    return typeof value
  }
}

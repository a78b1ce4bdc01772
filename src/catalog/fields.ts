import { isRange, isVersion } from './versions.js'

type Test = (value: unknown) => boolean
type Rule = readonly [expected: string, test: Test]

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
const shaped =
  (types: Record<string, string>): Test =>
  (value) =>
    isRecord(value) &&
    Object.entries(types).every(([key, type]) => value[key] === undefined || typeof value[key] === type)
const texts = listOf(text)
const ranges = mapOf(range)
const ids: Rule = ['a list of contract ids', texts]

/** The fields of an entry that are checked: what each must be, in words and as a test. */
export const fieldRules: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ['name', ['text', text]],
  ['entry', ['a URL or path', text]],
  ['version', ['a semantic version such as "1.2.0"', (value) => text(value) && isVersion(value as string)]],
  ['export', ['the name of an export', text]],
  ['load', ['"startup" or "on-demand"', (value) => value === 'startup' || value === 'on-demand']],
  ['dependsOn', ['a list of names, or a map of name to semver range', (value) => texts(value) || ranges(value)]],
  ['provides', ids],
  ['requires', ids],
  ['shared', ['a map of library to semver range', ranges]],
  ['files', ['a map of path to { size, integrity }', mapOf(shaped({ size: 'number', integrity: 'string' }))]],
  [
    'contributes',
    ['a map of contract id to a list of offers', mapOf(listOf(shaped({ name: 'string', order: 'number' })))],
  ],
  ['module', ['a module, or a function that loads one', (value) => isRecord(value) || typeof value === 'function']],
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

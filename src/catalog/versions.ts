// All that the rest of the package asks about versions and ranges. It must agree with npm's `semver`.
import { MarquetryError, quote } from '../scope/error.js'
import { type Bound, parseRange } from './parse-range.js'
import { compare, compareNumbers, parseVersion, type Version } from './parse-version.js'
import { remembering } from './remembering.js'

const versionIn = /* @__PURE__ */ remembering(parseVersion)
const rangeIn = /* @__PURE__ */ remembering(parseRange)

function checked(text: string): Version {
  const version = versionIn(text)
  if (!version) throw new MarquetryError('invalid-argument', `${quote(text)} is not a semantic version.`)
  return version
}

function keepsWithin(version: Version, bounds: readonly Bound[]): boolean {
  const passes = (bound: Bound): boolean => bound.operator.includes('<=>'[compare(version, bound.version) + 1]!)
  // A pre-release is let in only where a pre-release of the same version is named.
  const invites = (bound: Bound): boolean =>
    bound.version.prerelease.length > 0 && compareNumbers(version, bound.version) === 0
  return bounds.every(passes) && (!version.prerelease.length || bounds.some(invites))
}

/** The oldest version that is not below a bound. */
function firstFrom({ operator, version }: Bound): Version {
  if (operator !== '>') return version
  const { numbers, prerelease } = version
  if (prerelease.length) return { numbers, prerelease: [...prerelease, '0'] }
  return { numbers: [numbers[0]!, numbers[1]!, numbers[2]! + 1], prerelease }
}

/** Whether a text is a semantic version. */
export function isVersion(text: string): boolean {
  return versionIn(text) !== undefined
}

/** Whether a text is a range of versions. */
export function isRange(text: string): boolean {
  return rangeIn(text) !== undefined
}

/** Gives -1 if `a` is the older, 1 if it is the newer, and else 0. Throws if either is no version. */
export function compareVersions(a: string, b: string): number {
  return compare(checked(a), checked(b))
}

/** Whether a version is in a range. It is not if either is malformed. */
export function satisfies(version: string, range: string): boolean {
  const parsed = versionIn(version)
  return !!parsed && !!rangeIn(range)?.some((bounds) => keepsWithin(parsed, bounds))
}

/** Whether the oldest version in a range lies between two versions, or is one of them. */
export function beginsBetween(range: string, low: string, high: string): boolean {
  const starts = (rangeIn(range) ?? []).flatMap((bounds) => {
    const lower = bounds.filter(({ operator }) => !operator.includes('<')).map(firstFrom)
    return [checked('0.0.0'), ...lower].filter((version) => keepsWithin(version, bounds))
  })
  const [oldest] = starts.sort(compare)
  return !!oldest && compare(oldest, checked(low)) >= 0 && compare(oldest, checked(high)) <= 0
}

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { urlResolver } from '../../dist/catalog/url-resolver.js'
import { propertyOptions, propertyTimeout } from '../support/property.js'

const base = fc.constantFrom(
  'https://example.com/feed/catalog.json?token=a/b#c/d',
  'https://user:secret@example.com:8443',
  'http://example.com/a%20b//c/',
  'file:///C:/feed/catalog.json',
  'file:///C:',
  's3://bucket/prefix/catalog.json',
  'blob:https://example.com/1234',
  'no URL',
)
const piece = fc.constantFrom('modules', 'C', '1.0.0', 'index.js', '@a', '/', '/', '/', '.', '..', ...'-_:|?#% +é\\')
const path = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''))

function outcomeOf(resolve: () => string) {
  try {
    return resolve()
  } catch {
    return 'refused'
  }
}

test("resolves a catalog's paths as the URL parser does", { timeout: propertyTimeout }, () => {
  const property = fc.property(base, fc.array(path), (from, paths) => {
    const resolve = urlResolver(from)
    const found = paths.map((each) => outcomeOf(() => resolve(each)))
    expect(found).toEqual(paths.map((each) => outcomeOf(() => new URL(each, from).href)))
  })
  fc.assert(property, propertyOptions(1000))
})

import fc from 'fast-check'
import { MarquetryError } from 'marquetry'
import { expect, test } from 'vitest'
import { checkOpened } from '../../dist/check/check-catalog.js'
import { drawMermaid } from '../../dist/check/draw-mermaid.js'
import { drawTree } from '../../dist/check/draw-tree.js'
import { readPrism } from '../../dist/prism/read-prism.js'
import { parseJson, readCatalogJson, readManifestJson } from '../../dist/readers/read-json.js'
import { shopConfig, shopXaml } from '../prism/samples.js'
import { propertyOptions, propertyTimeout } from '../support/property.js'

const entry = { name: 'a', version: '1.0.0', entry: 'a.js', dependsOn: { b: '^1' }, files: { 'a.js': { size: 1 } } }
const group = { entry: 'g.js', load: 'on-demand', modules: [{ name: 'b', dependsOn: ['a'], requires: ['x'] }] }
const include = async () => ({ bytes: Buffer.from('<modules />'), file: 'other' })
const json = (reader) => (bytes) => {
  const { catalog, lineOf } = reader(bytes, 'file')
  return { catalog, spotOf: (path) => ({ file: 'file', line: lineOf(path) }) }
}
const prism = (bytes) => readPrism(bytes, 'file', include)

const words =
  `__proto__ constructor modules name load dependsOn files null 0 [] {} // < > & &#0; &a; : . , \\ " * \0 \ud800
  ModuleInfo ModuleInfoGroup ModuleInfo.DependsOn DependsOn x:Type {x:Null} {StaticResource} {x:Static} xmlns Key
  configSource clear remove module dependency http://[ Version= <![CDATA[ <!-- <?xml`.split(/\s+/)

/** Most changes swap whole words, so that the file stays well-formed and reaches the code behind the parser. */
function mutations(sample: string) {
  const tokens = sample.match(/[\w.:-]+|./gs)!
  const places = tokens.flatMap((token, index) => (/\w/.test(token) ? [index] : []))
  const word = fc.constantFrom(...words, ...places.map((index) => tokens[index]))
  const change = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...places), word) },
    fc.tuple(fc.nat(tokens.length), fc.oneof(word, fc.string({ unit: 'binary', maxLength: 3 }))),
  )
  const damage = fc.oneof(
    { weight: 5, arbitrary: fc.constant(undefined) },
    fc.tuple(fc.nat(), fc.nat(255), fc.boolean()),
  )
  return fc
    .tuple(fc.array(change, { maxLength: 3 }), fc.constantFrom('utf8', 'utf8', 'utf16le', 'latin1'), damage)
    .map(([changes, encoding, damage]) => {
      const bytes = Buffer.from(Object.assign([...tokens], Object.fromEntries(changes)).join(''), encoding)
      if (!damage) return bytes
      const at = damage[0] % bytes.length
      bytes[at] = damage[1]
      return damage[2] ? bytes.subarray(0, at) : bytes
    })
}

test.each([
  ['catalog', json(readCatalogJson), JSON.stringify({ format: 1, modules: [entry, group] })],
  ['manifest', json(readManifestJson), JSON.stringify(entry)],
  ['XAML', prism, shopXaml],
  ['config', prism, shopConfig],
])(
  'mutated input to the %s reader gives a result or a MarquetryError',
  async (_, read, sample) => {
    const seen = { results: 0, refusals: 0 }
    const property = fc.asyncProperty(mutations(sample), async (bytes) => {
      try {
        const { catalog, spotOf } = await read(bytes)
        const { plan } = await checkOpened([{ file: 'file', url: 'file:///file', catalog, findings: [], spotOf }])
        drawTree(plan)
        drawMermaid(plan)
        seen.results++
      } catch (error) {
        if (!(error instanceof MarquetryError)) throw error
        seen.refusals++
      }
    })
    await fc.assert(property, propertyOptions(1500))
    expect(Math.min(seen.results, seen.refusals)).toBeGreaterThan(100)
  },
  propertyTimeout,
)

test('any strict JSON reads as JSON.parse reads it', { timeout: propertyTimeout }, () => {
  const property = fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
    expect(parseJson(Buffer.from(text), 'file').data).toEqual(JSON.parse(text))
  })
  fc.assert(property, propertyOptions(500))
})

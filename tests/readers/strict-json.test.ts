import { join } from 'node:path'
import { expect, test } from 'vitest'
import { checkCatalog } from '../../dist/check/check-catalog.js'
import { tempFolder } from '../support/folders.js'

const strict = '{\n"format": 1,\n"modules": [{ "name": "a", "entry": "https://example.com/a.js" }]\n}'
const findingsOf = async (name: string, content: string | Buffer) =>
  (await checkCatalog([join(tempFolder({ [name]: content }), name)])).findings

test.each([
  ['a comment', strict.replace('1,', '1, // one'), 2, 'comments'],
  ['a trailing comma', strict.replace('}]', '},]'), 3, 'trailing commas'],
  ['another spelling of a load mode', strict.replace('"a",', '"a", "load": "OnDemand",'), 3, '"OnDemand" as "load"'],
  ['a capital V before a version', strict.replace('"a",', '"a", "version": "V1.0.0",'), 3, '"V1.0.0" as "version"'],
  ['UTF-16', Buffer.from(`\ufeff${strict}`, 'utf16le'), undefined, 'UTF-8'],
])('check only warns of a catalog with %s, which a browser refuses', async (_, content, line, words) => {
  expect(await findingsOf('catalog.json', content)).toMatchObject([
    { severity: 'warning', line, message: expect.stringContaining(words) },
  ])
})

test('check tells once of a value that no reader takes', async () => {
  const findings = await findingsOf('catalog.json', strict.replace('"a",', '"a", "load": "sometimes",'))
  expect(findings).toMatchObject([{ severity: 'error', code: 'invalid-entry', line: 3 }])
})

test('check passes a byte-order mark, which a browser reads, and comments in a manifest', async () => {
  expect(await findingsOf('catalog.json', `\ufeff${strict}`)).toEqual([])
  expect(await findingsOf('module.json', '{ /* ours */ "name": "a", "entry": "a.js" }')).toEqual([])
})

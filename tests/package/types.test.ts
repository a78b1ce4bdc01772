import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { typeCheck } from '../support/type-check.js'

test('the usual mistakes do not compile, and the right forms do', async () => {
  expect(await typeCheck({ 'mistakes.ts': readFileSync(new URL('mistakes.ts', import.meta.url), 'utf8') })).toBe('')
})

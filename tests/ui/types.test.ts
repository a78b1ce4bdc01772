import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { typeCheck } from '../support/type-check.js'

test('mistakes with views, commands, menus, dialogs and the adapters do not compile, and the right forms do', async () => {
  expect(await typeCheck({ 'mistakes.ts': readFileSync(new URL('mistakes.ts', import.meta.url), 'utf8') })).toBe('')
})

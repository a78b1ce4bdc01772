import { expect, test } from 'vitest'
import { run } from '../../support/cli.js'

test('types the parameters of a view for those who add it and those who navigate to it', async () => {
  const options = ['--ignoreConfig', '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext']
  const file = 'tests/ui/navigation/view-name.types.ts'
  const result = await run(process.execPath, ['node_modules/typescript/bin/tsc', ...options, file])
  expect(result).toMatchObject({ code: 0, stdout: '' })
})

import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { build, type Rolldown } from 'vite'
import { beforeAll } from 'vitest'
import { root } from '../support/folders.js'
import { commandsPage } from '../ui/commands/commands-page.js'

/**
 * Bundles a fixture with its framework's development build and its own copy of the adapter, as a module that shares
 * neither would. The function that it returns opens a page that has run the fixture, and collects what is logged.
 */
export function useFixture(open: () => Promise<Page>, file: string) {
  let code: string
  beforeAll(async () => {
    const built = await build({
      configFile: false,
      logLevel: 'error',
      define: {
        'process.env.NODE_ENV': '"development"',
        __VUE_OPTIONS_API__: true,
        __VUE_PROD_DEVTOOLS__: false,
        __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: false,
      },
      build: {
        write: false,
        minify: false,
        lib: { entry: join(root, 'tests/adapters', file), formats: ['es'] },
        rolldownOptions: { external: ['@preact/signals-core'] },
      },
    })
    code = (built as Rolldown.RolldownOutput[])[0]!.output[0].code
  })
  return async () => {
    const opened = await commandsPage(open, '<marquetry-region name="main"></marquetry-region>')
    const complaints: string[] = []
    opened.page.on('console', (message) => /error|warning/.test(message.type()) && complaints.push(message.text()))
    opened.server.routes.set('/fixture.js', code)
    await opened.page.evaluate("import('/fixture.js').then(({ start }) => host.add({ name: 'm', module: { start } }))")
    return { ...opened, complaints }
  }
}

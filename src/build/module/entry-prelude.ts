import { fileURLToPath } from 'node:url'
import { build, type Plugin, type Rolldown } from 'vite'
import type { Plan } from '../runtime/plan.js'
import { linkName } from './chunk-functions.js'

const runtimes = new Map<boolean, Promise<string>>()
const pathOf = (name: string): string => fileURLToPath(new URL(`../runtime/${name}.js`, import.meta.url))

/** The runtime as one expression, whose value is `link`. */
async function bundleRuntime(lazy: boolean): Promise<string> {
  const entry = pathOf('entry')
  const code = `import { link } from './link.js'
    import { lazyFiles } from './lazy-files.js'
    export default (entrance) => link(entrance${lazy ? ', lazyFiles()' : ''})`
  const plugin: Plugin = {
    name: 'marquetry:runtime',
    resolveId: (id) => (id === entry ? id : null),
    load: (id) => (id === entry ? code : null),
  }
  const [{ output }] = (await build({
    configFile: false,
    envDir: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [plugin],
    build: {
      write: false,
      lib: { entry, name: 'link', formats: ['iife'] },
      rolldownOptions: { output: { comments: false } },
    },
  })) as [Rolldown.RolldownOutput]
  return `(()=>{${output[0].code.trim()};return link})()`
}

/** The code that goes before an entry's own, and joins it to the module's other files. */
export async function entryPrelude(plan: Plan, libraries: readonly string[]): Promise<string> {
  const lazy = Object.keys(plan.chunks).length > 1
  if (!runtimes.has(lazy)) runtimes.set(lazy, bundleRuntime(lazy))
  const importers = libraries.map((name) => JSON.stringify(name)).map((name) => `${name}:()=>import(${name})`)
  const entrance = `{plan:${JSON.stringify(plan)},meta:import.meta,libraries:{${importers}},body}`
  return `const ${linkName}=body=>${await runtimes.get(lazy)}(${entrance});\n`
}

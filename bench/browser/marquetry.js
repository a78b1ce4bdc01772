// Marquetry's sites: each module is built with the package's plug-in and published with its command, hashes and all.
import { join } from 'node:path'
import { marquetry as plugin } from '../../dist/build/index.js'
import { marquetry as command } from '../../examples/command.js'
import { moduleCode, names } from './module-code.js'
import { page, viteBuild, write } from './projects.js'

const region = '<marquetry-region name="main" mode="list"></marquetry-region>'

async function buildModule(work, index, marquetry) {
  const root = write(join(work, names[index]), {
    'package.json': { name: names[index], version: '1.0.0', peerDependencies: { marquetry: '*' }, marquetry },
    'src/index.js': `import { defineModule } from 'marquetry'
      import { Regions } from 'marquetry/ui'
      ${moduleCode(index).replace('export ', '')}
      export default defineModule({
        start(ctx) {
          ctx.get(Regions).add({ region: 'main', mount: draw })
        },
      })`,
  })
  await viteBuild(root, { plugins: [plugin()] })
  return join(root, 'dist')
}

function onDemandModule(work, index) {
  const name = `extra${index}`
  const contributes = {
    commands: [{ name, title: `Extra ${index}` }],
    menus: [{ path: `main/Tools/Group ${index % 25}`, command: name }],
  }
  return write(join(work, name), {
    'module.json': { name, version: '1.0.0', entry: 'index.js', load: 'on-demand', contributes },
    'index.js': `${moduleCode(names.length + index)}export default { start() {} }`,
  })
}

const plainShell = `import { ui } from 'marquetry/ui'
  const options = { use: [ui()] }`
const menuShell = `import { commands, ui } from 'marquetry/ui'
  import 'marquetry/ui/menu-bar'
  const options = { use: [ui(), commands()] }`

/** `depth` puts the modules in chains that long. `onDemand` adds a menu bar, and that many modules with an item in it. */
export const marquetry =
  ({ preload = true, depth = 1, onDemand, shell = onDemand === undefined ? plainShell : menuShell } = {}) =>
  async (work, site) => {
    const built = []
    for (const i of names.keys()) built.push(await buildModule(work, i, i % depth ? { dependsOn: [names[i - 1]] } : {}))
    for (let i = 0; i < (onDemand ?? 0); i++) built.push(onDemandModule(work, i))
    const root = write(join(work, 'shell'), {
      'package.json': { type: 'module', marquetry: { shared: [], ...(preload && { preload: 'feed/catalog.json' }) } },
      'index.html': page(onDemand === undefined ? region : `<marquetry-menu-bar></marquetry-menu-bar>${region}`),
      'main.js': `import { createHost, fromUrl } from 'marquetry'
        ${shell}
        createHost({ catalog: [fromUrl('/feed/catalog.json')], ...options }).start()`,
    })
    await viteBuild(root, { plugins: [plugin()], build: { outDir: site, emptyOutDir: false } })
    await command('publish', ...built, '--feed', join(site, 'feed'))
  }

// The sites that Marquetry is compared with. Each function builds one into `site`, from sources that it puts in `work`.
import { join } from 'node:path'
import { buildApart, buildFederated, inHead, into, page, preloads, viteBuild, write } from '../projects.js'
import { moduleCode, names } from './module-code.js'

async function modulesApart(work, site, wrap = (code) => code) {
  const urls = []
  for (const [i, name] of names.entries()) {
    urls.push(await buildApart(write(join(work, name), { 'index.js': wrap(moduleCode(i)) }), site))
  }
  return urls
}

export async function oneBundle(work, site) {
  write(work, Object.fromEntries(names.map((name, i) => [`${name}.js`, moduleCode(i)])))
  const imports = names.map((name) => `import { draw as ${name} } from './${name}.js'`).join('\n')
  const main = `${imports}\nfor (const draw of [${names}]) draw(document.body)`
  await viteBuild(write(work, { 'index.html': page(''), 'main.js': main }), { build: into(site) })
}

export const plainImports = (preloaded) => async (work, site) => {
  const urls = await modulesApart(work, site)
  const main = `for (const url of ${JSON.stringify(urls)}) import(/* @vite-ignore */ url).then(({ draw }) => draw(document.body))`
  write(work, { 'index.html': page(''), 'main.js': main })
  await viteBuild(work, { build: into(site), plugins: [inHead(preloaded ? preloads(urls) : '')] })
}

/** Writes a page with nothing in it. */
const blankPage = (work) => write(work, { 'index.html': page('') })

/**
 * A root config with an import map and in-browser modules, which is the set-up that single-spa recommends.
 * `writePage` writes a page whose script is `main.js`.
 */
export const singleSpa =
  (preloaded, writePage = blankPage) =>
  async (work, site) => {
    const lifecycles = `export async function bootstrap() {}
    export async function mount() { draw(document.body) }
    export async function unmount() {}`
    const urls = await modulesApart(work, site, (code) => code.replace('export ', '') + lifecycles)
    const imports = Object.fromEntries(names.map((name, i) => [name, urls[i]]))
    const main = `import { registerApplication, start } from 'single-spa'
    for (const name of ${JSON.stringify(names)}) {
      registerApplication({ name, app: () => import(/* @vite-ignore */ name), activeWhen: '/' })
    }
    start()`
    const head = `<script type="importmap">${JSON.stringify({ imports })}</script>${preloaded ? preloads(urls) : ''}`
    write(writePage(work), { 'main.js': main })
    await viteBuild(work, { build: into(site), plugins: [inHead(head)] })
  }

/** One remote for each module, with the plug-in's defaults. */
export async function moduleFederation(work, site) {
  const build = (name, files, options, config) => {
    const root = write(join(work, name), { 'package.json': { name, type: 'module' }, ...files })
    return buildFederated(root, { name, ...options }, config)
  }
  for (const [i, name] of names.entries()) {
    const options = { filename: 'remoteEntry.js', exposes: { './view': './view.js' } }
    const files = { 'view.js': moduleCode(i), 'index.html': page(''), 'main.js': '' }
    await build(name, files, options, { base: `/${name}/`, build: into(join(site, name)) })
  }
  const remotes = Object.fromEntries(
    names.map((name) => [name, { type: 'module', name, entry: `/${name}/remoteEntry.js` }]),
  )
  const main = names.map((name) => `import('${name}/view').then(({ draw }) => draw(document.body))`).join('\n')
  await build('host', { 'index.html': page(''), 'main.js': main }, { remotes }, { build: into(site) })
}

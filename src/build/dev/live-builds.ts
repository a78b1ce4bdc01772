import { basename, dirname, isAbsolute, normalize, sep } from 'node:path'
import { mergeConfig, type Plugin } from 'vite'
import { reasonOf } from '../../scope/error.js'
import { type Output, runVite } from '../build-project.js'
import { type Project, readProject } from '../project.js'
import { viteConfig } from '../vite-config.js'
import { folderWatcher } from './folder-watcher.js'

/** A project that is built in memory, again whenever its sources change. */
export interface LiveBuild {
  readonly project: Project
  /** The last good builds, newest first. A version that still runs may ask an older one for a lazy file. */
  outputs: readonly Output[]
  /** Why the latest build failed, if it did. */
  error: string | undefined
  /** The source files of its builds, some of which may be outside its folder. */
  readonly inputs: Set<string>
}

const keptOutputs = 5
// Editors save in several steps.
const settleTime = 40
/** Files that bear on a shell's build without being among its modules. */
const shellSettings = /^(package\.json|\.env.*|.*config\.\w+|.*\.(s?css|sass|less|html))$/

const listingOf = (output: Output | undefined): unknown => output?.get('module.json') ?? output?.get('shell.json')

/** Gives whether anything has come of it: other files, or another error. */
async function rebuild(live: LiveBuild): Promise<boolean> {
  const { outputs, error: before } = live
  const noteInputs: Plugin = {
    name: 'marquetry:inputs',
    transform(_code, id) {
      if (isAbsolute(id) && !id.includes('/node_modules/')) live.inputs.add(normalize(id.replace(/\?.*/, '')))
    },
  }
  const settings = {
    plugins: [{ ...noteInputs, enforce: 'pre' }],
    ...(live.project.kind === 'shell' && { base: '/' }),
    build: { write: false, minify: false, sourcemap: true, reportCompressedSize: false, chunkSizeWarningLimit: 1e6 },
  }
  try {
    const project = readProject(live.project.root)
    const output = await runVite(project, async () => mergeConfig(await viteConfig(project, 'development'), settings))
    if (listingOf(output) !== listingOf(outputs[0])) live.outputs = [output, ...outputs].slice(0, keptOutputs)
    live.error = undefined
  } catch (error) {
    live.error = reasonOf(error)
  }
  return live.outputs !== outputs || live.error !== before
}

/** Builds the projects, and then each again as its files change. `built` is told of each new outcome. */
export async function liveBuilds(
  projects: readonly Project[],
  built: (live: LiveBuild) => void,
  failed: (error: unknown) => void,
): Promise<LiveBuild[]> {
  const all = projects.map((project): LiveBuild => ({ project, outputs: [], error: undefined, inputs: new Set() }))
  const innermostFirst = all.toSorted((a, b) => b.project.root.length - a.project.root.length)
  const stale = new Set(all)
  let timer: NodeJS.Timeout | undefined
  let queue = Promise.resolve()
  const changed = (path: string): void => {
    const owner = innermostFirst.find(({ project }) => path.startsWith(project.root + sep))
    // The shell's own folder often holds much else, and building the shell reloads the page.
    const counts = owner?.project.kind === 'module' || owner?.error || shellSettings.test(basename(path))
    for (const live of all) if ((live === owner && counts) || live.inputs.has(path)) stale.add(live)
    clearTimeout(timer)
    timer = setTimeout(() => {
      queue = queue.then(catchUp).catch(failed)
    }, settleTime)
  }
  const watch = folderWatcher(changed, failed)
  const watchAll = (): void =>
    watch(
      projects.map(({ root }) => root),
      all.flatMap(({ inputs }) => [...inputs].map((path) => dirname(path))),
    )
  async function catchUp(): Promise<void> {
    watchAll()
    for (const live of stale) {
      stale.delete(live)
      const differs = await rebuild(live)
      watchAll()
      if (differs) built(live)
    }
  }
  await (queue = catchUp())
  return all
}

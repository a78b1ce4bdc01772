import { existsSync } from 'node:fs'
import type { AddressInfo } from 'node:net'
import { relative, resolve } from 'node:path'
import sirv from 'sirv'
import { type Plugin, type ProxyOptions, preview } from 'vite'
import { MarquetryError, quote, reasonOf } from '../../scope/error.js'
import type { Project } from '../project.js'
import { viteConfig } from '../vite-config.js'
import { type DevRoutes, deployedPage, devRoutes } from './dev-routes.js'
import { DevSite, own } from './dev-site.js'
import { findProjects } from './find-projects.js'
import { type LiveBuild, liveBuilds } from './live-builds.js'

/** Options of {@link startDev}. */
export interface DevOptions {
  /** The next free one from 5173, unless said. */
  readonly port?: number | undefined
  /** The URL of a deployed shell, to run in place of a local one. */
  readonly shell?: string | undefined
  /** The URL of a deployed catalog, whose modules run beside the local ones. */
  readonly catalog?: string | undefined
  print(text: string): void
  printError(text: string): void
}

function webUrl(text: string | undefined, flag: string): URL | undefined {
  if (text === undefined) return undefined
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return new URL(text)
  throw new MarquetryError('invalid-argument', `${flag} takes an http or https URL, not ${quote(text)}.`)
}

function projectsIn(folders: readonly string[], shellIsDeployed: boolean): Project[] {
  const missing = folders.find((folder) => !existsSync(folder))
  if (missing) throw new MarquetryError('invalid-project', `There is no folder ${quote(missing)}.`)
  const found = new Map(folders.flatMap((folder) => findProjects(resolve(folder))).map((one) => [one.root, one]))
  const projects = [...found.values()].filter(({ kind }) => kind === 'module' || !shellIsDeployed)
  const shells = projects.filter(({ kind }) => kind === 'shell').map(({ root }) => root)
  if (shellIsDeployed ? projects.length : shells.length === 1) return projects
  const reason = shellIsDeployed
    ? `There is no module in ${folders.join(', ')}.`
    : shells.length
      ? `There are several shells: ${shells.join(', ')}. Name the folders of one shell and of the modules.`
      : `There is no shell in ${folders.join(', ')}. Name its folder too, or a deployed one with --shell <url>.`
  throw new MarquetryError('invalid-project', reason)
}

/** Serves a shell and modules from their sources on loopback, until the process ends. Gives the page's URL. */
export async function startDev(folders: readonly string[], options: DevOptions): Promise<string> {
  const { port, print, printError } = options
  const shellUrl = webUrl(options.shell, '--shell')
  const catalogUrl = webUrl(options.catalog, '--catalog')
  const projects = projectsIn(folders, !!shellUrl)
  const deployed = shellUrl && (await deployedPage(shellUrl))
  const shell = projects.find(({ kind }) => kind === 'shell')
  const config = shell ? await viteConfig(shell, 'development') : {}

  let routes: DevRoutes | undefined
  const report = ({ project, error }: LiveBuild): void => {
    if (error) printError(error)
    else print(`Built ${project.kind === 'shell' ? 'the shell' : relative('', project.root) || 'the module'}`)
    routes?.announce()
  }
  const builds = await liveBuilds(projects, report, (error) => printError(reasonOf(error)))
  // What is deployed comes through this server, so that it needs no CORS headers.
  const through = `${own}deployed`
  const site = new DevSite(builds, catalogUrl && through + catalogUrl.pathname + catalogUrl.search)
  if (deployed) site.page(deployed.html, deployed.url)
  const { first, last } = (routes = devRoutes(site, deployed?.url))
  const proxy: Record<string, string | ProxyOptions> = { ...config.server?.proxy }
  if (catalogUrl) {
    proxy[through] = { target: catalogUrl.origin, changeOrigin: true, rewrite: (path) => path.slice(through.length) }
  }
  if (deployed) proxy['/'] = { target: deployed.url.origin, changeOrigin: true, ws: true, cookieDomainRewrite: '' }

  const publicDir = shell && config.publicDir !== false && resolve(shell.root, config.publicDir ?? 'public')
  const plugin: Plugin = {
    name: 'marquetry:dev',
    configurePreviewServer({ middlewares }) {
      middlewares.use(first)
      if (publicDir) middlewares.use(sirv(publicDir, { dev: true, extensions: [] }))
      return () => middlewares.use(last)
    },
  }
  // Vite's preview server brings the proxy, and refuses requests for other host names.
  const server = await preview({
    root: projects[0]!.root,
    configFile: false,
    logLevel: 'warn',
    appType: 'custom',
    plugins: [plugin],
    // No such folder exists: an old build in dist/ must not be served.
    build: { outDir: 'node_modules/.marquetry-dev' },
    preview: { host: '127.0.0.1', port: port ?? 5173, strictPort: port !== undefined, proxy },
  }).catch((cause) => {
    throw new MarquetryError('serve-failed', `${reasonOf(cause)}. Choose another with --port.`, { cause })
  })
  const { pathname = '/', search = '' } = deployed?.url ?? {}
  return `http://127.0.0.1:${(server.httpServer.address() as AddressInfo).port}${pathname}${search}`
}

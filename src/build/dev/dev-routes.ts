import type { IncomingMessage, ServerResponse } from 'node:http'
import { extname } from 'node:path'
import { lookup } from 'mrmime'
import type { Connect } from 'vite'
import { failure, MarquetryError, reasonOf } from '../../scope/error.js'
import { type DevSite, own } from './dev-site.js'

/** The dev server's handlers: `first` comes before any proxy and `public/`, and `last` after them. */
export interface DevRoutes {
  readonly first: Connect.NextHandleFunction
  readonly last: Connect.NextHandleFunction
  /** Tells the open pages of the state of the builds. */
  announce(): void
}

type Route = (request: IncomingMessage, response: ServerResponse, url: URL) => unknown

const isNavigation = ({ method, headers }: IncomingMessage): boolean =>
  method === 'GET' && !!headers.accept?.includes('text/html')

function send(response: ServerResponse, path: string, body: string | Uint8Array, status = 200): true {
  const type = lookup(path) ?? 'application/octet-stream'
  const hashed = status === 200 && /-[\w-]{8}\.\w+$/.test(path) && !path.endsWith('.html')
  response.writeHead(status, {
    'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
    'cache-control': hashed ? 'max-age=31536000, immutable' : 'no-store',
  })
  response.end(body)
  return true
}

/** A route that gives something falsy passes the request on. */
const handler =
  (route: Route): Connect.NextHandleFunction =>
  async (request, response, next) => {
    try {
      if (!(await route(request, response, new URL(`http://localhost${request.url}`)))) next()
    } catch (error) {
      send(response, '.txt', reasonOf(error), 502)
    }
  }

/** Fetches a page of a deployed shell. */
export async function deployedPage(url: URL, cookie = ''): Promise<{ html: string; url: URL }> {
  const response = await fetch(url, {
    headers: { accept: 'text/html', cookie },
    signal: AbortSignal.timeout(30_000),
  }).catch((error: Error) => {
    throw failure('download-failed', `${url} could not be reached`, error.cause ?? error)
  })
  if (!response.ok) throw new MarquetryError('download-failed', `${url} answered ${response.status}.`)
  return { html: await response.text(), url: new URL(response.url) }
}

/** Makes the routes. With `deployed`, pages come from that origin and not from a local shell. */
export function devRoutes(site: DevSite, deployed: URL | undefined): DevRoutes {
  const listeners = new Set<ServerResponse>()
  const tell = (response: ServerResponse): unknown => response.write(`data: ${JSON.stringify(site.state)}\n\n`)
  const serve = (response: ServerResponse, url: URL): boolean => {
    const file = site.file(url)
    if (file === undefined) return false
    return send(response, url.pathname, url.pathname.endsWith('.html') ? site.page(String(file), url) : file)
  }
  return {
    announce: () => listeners.forEach(tell),
    first: handler(async (request, response, url) => {
      if (url.pathname === `${own}events`) {
        listeners.add(response.on('close', () => listeners.delete(response)))
        tell(response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }))
        return true
      }
      // A service worker would go on showing an earlier build, on this port, whatever project is served there next.
      if (request.headers['service-worker']) return send(response, '.txt', 'No service worker in development.', 404)
      if (serve(response, url)) return true
      if (!deployed || !isNavigation(request)) return false
      const page = await deployedPage(new URL(deployed.origin + request.url), request.headers.cookie)
      return send(response, '.html', site.page(page.html, page.url))
    }),
    last: handler((request, response, url) => {
      // The shell's own feed is not there in development, and the local modules stand in for it.
      if (url.pathname.endsWith('/catalog.json')) return send(response, '.json', '{"format":1,"modules":[]}')
      if (extname(url.pathname) && !isNavigation(request)) return false
      return serve(response, new URL('/index.html', url)) || send(response, '.txt', site.state.errors.join('\n'), 500)
    }),
  }
}

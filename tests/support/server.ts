import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname } from 'node:path'
import { onTestFinished } from 'vitest'

export type Route = string | Uint8Array | ((request: IncomingMessage, response: ServerResponse) => unknown)

const types = { '.js': 'text/javascript', '.json': 'application/json', '.css': 'text/css', '.html': 'text/html' }

export const typeOf = (path: string) => types[extname(path) || '.html'] ?? 'application/octet-stream'

/** A loopback server for one test. `routes` may be changed while it runs; `requests` lists the paths asked for. */
export async function startServer(initial: Record<string, Route> = {}, fallback?: Exclude<Route, string | Uint8Array>) {
  const routes = new Map(Object.entries(initial))
  const requests: string[] = []
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url!, 'http://localhost').pathname)
    const route = routes.get(path) ?? fallback
    requests.push(path)
    if (typeof route === 'function') route(request, response)
    else if (route === undefined) response.writeHead(404).end()
    else response.writeHead(200, { 'content-type': typeOf(path) }).end(route)
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  const close = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve())
      server.closeAllConnections()
    })
  onTestFinished(close)
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, routes, requests, close }
}

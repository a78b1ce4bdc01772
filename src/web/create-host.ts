import type { Host, HostOptions } from '../host/host.js'
import { HostScope } from '../host/host-scope.js'
import { pageBase } from './from-url.js'
import { webLoader } from './web-loader.js'

/** The shell's build lists the versions behind its import map as JSON in `<meta name="marquetry-shared">`. */
function sharedVersions(): Map<string, string> {
  const meta = globalThis.document?.querySelector<HTMLMetaElement>('meta[name=marquetry-shared]')
  return new Map(Object.entries(JSON.parse(meta?.content ?? '{}')))
}

/** Creates a host. Nothing is read or loaded until it is asked to start or to load. */
export function createHost(options: HostOptions = {}): Host {
  const versions = sharedVersions()
  return new HostScope(options, { base: pageBase(), loader: webLoader(), sharedVersion: (name) => versions.get(name) })
}

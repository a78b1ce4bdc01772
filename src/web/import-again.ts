import { pageBase } from './from-url.js'
import { importScript } from './import-script.js'
import { anotherUrl } from './page-scripts.js'

/** The page's import map, as it is written. */
export function importMap(): { imports?: Record<string, string>; integrity?: Record<string, string> } {
  return JSON.parse(globalThis.document?.querySelector('script[type=importmap]')?.textContent ?? '{}')
}

/**
 * Imports one of the shell's own scripts after a failure, which Firefox and older Chromium remember for good.
 * So this takes another URL, and checks the page's hash there too.
 */
export function importAgain(file: string, signal: AbortSignal): Promise<object> {
  const absolute = (path: string): string => new URL(path, pageBase()).href
  const url = absolute(file)
  const integrity = Object.entries(importMap().integrity ?? {}).find(([path]) => absolute(path) === url)?.[1]
  return importScript({ url: anotherUrl(url), integrity }, signal)
}

import type { CatalogFile } from '../catalog/entry.js'
import { planCatalog } from '../catalog/plan-catalog.js'
import { readCatalog } from '../catalog/read-catalog.js'

const catalogTag = /<link\b[^>]*\bdata-marquetry-catalog\b[^>]*>/
const hintTags = /\s*<link\b[^>]*\bdata-marquetry-hint\b[^>]*>/g
const base = 'feed://feed/feed/'

/** Text for an HTML attribute in double quotes. */
export function attribute(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('>', '&gt;')
}

/** The tag by which a shell's page asks for its catalog. Hints for that catalog's modules go after it. */
export function catalogHint(url: string, nonce?: string): string {
  const permit = nonce ? ` nonce="${attribute(nonce)}"` : ''
  return `<link rel="preload" as="fetch" crossorigin href="${attribute(url)}"${permit} data-marquetry-catalog>`
}

/** The URL of the catalog that a page preloads, as it stands in the attribute. */
export function preloadedCatalog(html: string): string | undefined {
  return / href="([^"]*)"/.exec(catalogTag.exec(html)?.[0] ?? '')?.[1]
}

/** The attributes of a hint for each file that the start-up modules need, by its URL relative to the feed. */
function hintsFor(catalog: CatalogFile): Map<string, string> {
  const hints = new Map<string, string>()
  for (const { listed } of planCatalog(readCatalog(catalog, '', base).listed).modules.values()) {
    const { entry, files = {}, load } = listed.entry
    const eager = load === 'startup' ? Object.entries(files).filter(([, { lazy }]) => !lazy) : []
    // A preloaded module may fetch its own imports, and would do so without their hashes.
    const alone = eager.every(([url]) => url === entry || !/\.m?js($|\?)/.test(url))
    for (const [url, { integrity }] of eager) {
      if (!integrity || !url.startsWith(base)) continue
      // With a crossorigin attribute, Firefox would not match it with the loader's own preload, and fail that one.
      const asModule = `rel="modulepreload" integrity="${attribute(integrity)}"`
      hints.set(url.slice(base.length), alone && url === entry ? asModule : 'rel="preload" as="fetch" crossorigin')
    }
  }
  return hints
}

/** A page with hints for a catalog's start-up modules, in place of those that it had. */
export function withHints(html: string, catalog: CatalogFile): string {
  const folder = preloadedCatalog(html)?.replace(/[^/?#]*([?#].*)?$/, '')
  return html.replace(hintTags, '').replace(catalogTag, (tag) => {
    const permit = / nonce="[^"]*"/.exec(tag)?.[0] ?? ''
    // At a low priority, so that the shell arrives first and gets ready while they download.
    const tags = [...hintsFor(catalog)].map(
      ([url, kind]) =>
        `<link ${kind} fetchpriority="low" href="${folder}${attribute(url)}"${permit} data-marquetry-hint>`,
    )
    return [tag, ...tags].join('\n    ')
  })
}

import type { ModuleContext } from '../../host/module.js'

const sheets = (): HTMLLinkElement[] => [...document.head.querySelectorAll<HTMLLinkElement>('link[rel=stylesheet]')]

/**
 * Switches off the stylesheets that an application has linked, while it does not run. They are not removed, because
 * a bundler's runtime links each only once. A sheet counts as an application's if it comes from the same folder.
 */
export class AppStyles {
  /** The folder of each run, and whether that run is the current version. */
  readonly #runs = new Set<{ folder: string; current: boolean }>()
  readonly #media = new WeakMap<HTMLLinkElement, string>()

  /** Looks after the stylesheets that a module links from now on, and those that an earlier run of it did. */
  follow(ctx: ModuleContext): void {
    const folder = new URL('.', ctx.entry.entry).href
    // In the page's own folder there is no telling whose a sheet is.
    if (document.baseURI.startsWith(folder)) return
    const run = { folder, current: false }
    const others = new WeakSet(sheets())
    const update = (): void => {
      for (const link of sheets()) {
        if (!link.href.startsWith(folder)) continue
        // A built module's sheets carry a hash, and the module looks after them itself.
        if (!this.#media.has(link) && !others.has(link) && !link.integrity) this.#media.set(link, link.media)
        const media = this.#media.get(link)
        const wanted = [...this.#runs].some((each) => each.current && link.href.startsWith(each.folder))
        if (media !== undefined) link.media = wanted ? media : 'not all'
      }
    }
    const observer = new MutationObserver(update)
    observer.observe(document.head, { childList: true })
    this.#runs.add(run)
    ctx.onCurrent((current) => {
      run.current = current
      update()
    })
    ctx.own(() => {
      observer.disconnect()
      this.#runs.delete(run)
      update()
    })
  }
}

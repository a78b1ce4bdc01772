import type { Release } from '../../scope/scope.js'

/** Keeps copies of the page's stylesheets that match `selector` at the end of `target`, in the page's order. */
export function mirrorStyles(target: ParentNode, selector: string): Release {
  const copies = new Map<Element, Element>()
  const mirror = (): void => {
    const sources = [...document.head.querySelectorAll<HTMLLinkElement>(selector)]
    for (const [source, copy] of copies) {
      const unchanged = ['media', 'textContent'] as const
      const kept = sources.includes(source as HTMLLinkElement)
      if (kept && unchanged.every((key) => (source as HTMLLinkElement)[key] === (copy as HTMLLinkElement)[key]))
        continue
      copy.remove()
      copies.delete(source)
    }
    let next: Element | null = null
    for (const source of sources.reverse()) {
      if (!copies.has(source)) {
        const copy = source.cloneNode(true) as HTMLLinkElement
        // A pop-up window has another base URL.
        if (source.href) copy.href = source.href
        copies.set(source, target.insertBefore(copy, next))
      }
      next = copies.get(source)!
    }
  }
  const observer = new MutationObserver(mirror)
  observer.observe(document.head, { childList: true, subtree: true, attributeFilter: ['media', 'rel'] })
  mirror()
  return () => {
    observer.disconnect()
    for (const copy of copies.values()) copy.remove()
  }
}

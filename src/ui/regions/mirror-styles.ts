import type { Release } from '../../scope/scope.js'

/** Keeps copies of the page's stylesheets that match `selector` at the end of `target`, in the page's order. */
export function mirrorStyles(target: ParentNode, selector: string): Release {
  const copies = new Map<HTMLLinkElement, HTMLLinkElement>()
  const mirror = (): void => {
    const sources = [...document.head.querySelectorAll<HTMLLinkElement>(selector)]
    for (const [source, copy] of copies) {
      if (sources.includes(source) && source.textContent === copy.textContent && source.href === copy.href) continue
      copy.remove()
      copies.delete(source)
    }
    let next: HTMLLinkElement | null = null
    for (const source of sources.reverse()) {
      next = copies.get(source) ?? target.insertBefore<HTMLLinkElement>(source.cloneNode(true) as HTMLLinkElement, next)
      // A version that starts out of sight has its sheets switched off by `media`.
      if (next.media !== source.media) next.media = source.media
      copies.set(source, next)
    }
  }
  const observer = new MutationObserver(mirror)
  observer.observe(document.head, { childList: true, subtree: true, attributes: true })
  mirror()
  return () => {
    observer.disconnect()
    for (const copy of copies.values()) copy.remove()
  }
}

import type { RegionElement } from '../../ui/index.js'

/** A region in the page. */
export interface FoundRegion {
  readonly element: RegionElement
  readonly name: string
  /** How many regions it is inside. */
  readonly depth: number
}

/** The `<marquetry-region>` elements of the page, those in open shadow roots too, outer ones first. */
export function findRegions(): FoundRegion[] {
  const found: FoundRegion[] = []
  const open: [Element, number][] = [[document.documentElement, 0]]
  for (let next = open.pop(); next; next = open.pop()) {
    const [element, depth] = next
    if (element.localName === 'marquetry-inspector') continue
    const isRegion = element.localName === 'marquetry-region'
    if (isRegion) found.push({ element: element as RegionElement, name: element.getAttribute('name') ?? '', depth })
    for (const parent of [element, element.shadowRoot]) {
      for (let child = parent?.lastElementChild; child; child = child.previousElementSibling) {
        open.push([child, depth + Number(isRegion)])
      }
    }
  }
  return found
}

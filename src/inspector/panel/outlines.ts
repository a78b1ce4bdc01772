import type { FoundRegion } from '../model/find-regions.js'
import { type Content, h } from './markup.js'

function box(kind: string, element: Element, label: string): Content {
  const { left, top, width, height } = element.getBoundingClientRect()
  if (!width && !height) return undefined
  const style = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`
  return h(`div.${kind}`, { style }, h('span', {}, label))
}

/** Boxes over regions and over the views in them, as they lie now. */
export function drawOutlines(regions: readonly FoundRegion[]): Content {
  return regions.map(({ element, name }) => [
    box('region', element, name),
    Array.from(element.querySelectorAll<HTMLElement>(':scope>[data-marquetry-module]'), (view) =>
      box('view', view, view.dataset.marquetryModule!),
    ),
  ])
}

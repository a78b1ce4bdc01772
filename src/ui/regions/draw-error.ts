import type { MarquetryError } from '../../scope/error.js'
import { danger, radius, styles } from '../theme.js'
import { create } from './create.js'

const style = /* @__PURE__ */ styles(
  `:where(.marquetry-error){display:flex;gap:1em;align-items:center;justify-content:space-between;padding:.6em .9em;color:${danger};border:1px solid;border-radius:${radius};overflow-wrap:anywhere}:where(.marquetry-error button){flex:none}`,
)

/** Fills a child of a region with an error and Retry: a copy of the region's `slot="error"` child, if it has one. */
export function drawError(element: HTMLElement, error: MarquetryError, retry: () => void): void {
  const custom = element.parentElement?.querySelector<HTMLTemplateElement>(':scope>[slot=error]')
  const box = custom
    ? create('div', { role: 'alert' }, ...(custom.content ?? custom).cloneNode(true).childNodes)
    : create(
        'div',
        { role: 'alert', class: 'marquetry-error' },
        create('span', { 'data-message': '' }),
        create('button', { type: 'button', 'data-retry': '' }, 'Retry'),
      )
  box.querySelector('[data-message]')?.replaceChildren(error.reason)
  box.querySelector('[data-retry]')?.addEventListener('click', retry)
  element.append(box)
  if (element.isConnected) style(element.getRootNode() as Document | ShadowRoot)
}

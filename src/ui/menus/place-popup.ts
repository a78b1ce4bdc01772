import { isRtl } from './move-focus.js'

/** What a pop-up stands next to: an element's box, or a point. */
export type Anchor = Pick<DOMRect, 'left' | 'right' | 'top' | 'bottom'>

const margin = 6

/** Puts a pop-up below or beside its anchor, on the other side if it does not fit, and always inside the window. */
export function placePopup(popup: HTMLElement, anchor: Anchor, beside: boolean): void {
  const { clientWidth } = popup.ownerDocument.documentElement
  const { innerHeight } = popup.ownerDocument.defaultView!
  const { style } = popup
  const [above, below] = [anchor.top - margin, innerHeight - anchor.bottom - margin]
  const isPoint = anchor.top === anchor.bottom
  // A long menu scrolls rather than cover the button that opened it.
  style.maxHeight = `${beside || isPoint ? innerHeight - 2 * margin : Math.max(above, below) - 2}px`
  const { offsetWidth: width, offsetHeight: height } = popup
  const xs = beside ? [anchor.right + 2, anchor.left - width - 2] : [anchor.left, anchor.right - width]
  const ys = beside ? [anchor.top - 5] : [anchor.bottom + 2, anchor.top - height - 2]
  const choose = (wishes: number[], most: number): number =>
    wishes.find((wish) => wish >= 0 && wish <= most) ?? Math.max(margin, Math.min(wishes[0]!, most))
  style.left = `${choose(isRtl(popup) ? xs.reverse() : xs, clientWidth - width - margin)}px`
  style.top = `${choose(ys, innerHeight - height - margin)}px`
}

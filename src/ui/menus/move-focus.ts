/** Whether an element is laid out from right to left. */
export const isRtl = (element: Element): boolean => getComputedStyle(element).direction === 'rtl'

/** 1 for the arrow key that leads on along a line, -1 for the one that leads back, and else 0. */
export function sideways({ key, currentTarget }: KeyboardEvent): number {
  const step = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0
  return step && isRtl(currentTarget as Element) ? -step : step
}

/** The item that a step, Home or End leads to from the event's target, going round at the ends. */
export function itemFor(event: KeyboardEvent, items: readonly HTMLElement[], step: number): HTMLElement | undefined {
  const index = items.indexOf(event.target as HTMLElement)
  if (event.key === 'Home') return items[0]
  if (event.key === 'End') return items.at(-1)
  return step ? items.at(index < 0 && step < 0 ? -1 : (index + step) % items.length) : undefined
}

/** The next item whose label starts with the letter that was typed. */
export function itemTyped(event: KeyboardEvent, items: readonly HTMLElement[]): HTMLElement | undefined {
  if (!/^\S$/u.test(event.key) || event.ctrlKey || event.metaKey || event.altKey) return undefined
  const after = items.indexOf(event.target as HTMLElement) + 1
  return [...items.slice(after), ...items.slice(0, after)].find((item) =>
    item.textContent?.toLowerCase().startsWith(event.key.toLowerCase()),
  )
}

/** Makes one of the items the only stop of Tab: `current`, or else the one that is, or else the first. */
export function rove(items: readonly HTMLElement[], current?: EventTarget | null): void {
  const stop = items.find((item) => (current ? item === current : item.getAttribute('tabindex') === '0')) ?? items[0]
  for (const item of items) item.tabIndex = item === stop ? 0 : -1
}

const directions: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

function nearest(
  from: Element,
  buttons: readonly HTMLElement[],
  [x, y]: readonly [number, number],
): HTMLElement | undefined {
  const start = from.getBoundingClientRect()
  let best: HTMLElement | undefined
  let least = Infinity
  for (const button of buttons) {
    const { left, top } = button.getBoundingClientRect()
    const [right, down] = [left - start.left, top - start.top]
    const ahead = right * x + down * y
    const distance = ahead + 8 * Math.abs(right * y + down * x)
    if (ahead > 3 && distance < least) [best, least] = [button, distance]
  }
  return best
}

/** Makes the buttons in a container one stop for Tab: the one with focus, or else the selected or the first. */
export function keepOneTabStop(container: HTMLElement): void {
  const buttons = [...container.querySelectorAll('button')]
  const stop = container.querySelector('button:focus') ?? container.querySelector('[aria-current=true]') ?? buttons[0]
  for (const button of buttons)
    if ((button.tabIndex === 0) !== (button === stop)) button.tabIndex = button === stop ? 0 : -1
  container.tabIndex = stop ? -1 : 0
}

/** Moves the focus among a container's buttons as they lie on the screen, with the arrow keys, Home and End. */
export function moveFocus(event: KeyboardEvent): void {
  const container = event.currentTarget as HTMLElement
  if (event.target === container || event.altKey || event.ctrlKey || event.metaKey) return
  const buttons = [...container.querySelectorAll('button')]
  const direction = directions[event.key]
  const end = event.key === 'Home' ? buttons[0] : event.key === 'End' ? buttons.at(-1) : undefined
  const next = direction ? nearest(event.target as Element, buttons, direction) : end
  if (!next) return
  event.preventDefault()
  next.focus()
  keepOneTabStop(container)
}

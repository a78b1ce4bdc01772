import { h, Notified } from '@desk/contracts'
import type { Host } from 'marquetry'

/** Shows what the shell and the modules have to say. A notice takes the place of an earlier one with its title. */
export function showNotices(host: Host): void {
  const list = document.querySelector('#notices')!
  host.on(Notified, ({ title, text = '', tone = '' }) => {
    const notice = h(
      'div',
      { className: `notice ${tone}` },
      h('strong', {}, title),
      h('button', { className: 'quiet', ariaLabel: 'Dismiss', onclick: () => notice.remove() }, '×'),
      h('p', {}, text),
    )
    for (const earlier of [...list.children]) if (earlier.firstChild?.textContent === title) earlier.remove()
    list.append(notice)
    if (list.children.length > 3) list.firstElementChild?.remove()
    if (tone !== 'bad') setTimeout(() => notice.remove(), 15_000)
  })
}

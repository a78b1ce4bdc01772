import type { Host, ModuleStatus } from 'marquetry'

const byId = (id: string): HTMLElement => document.getElementById(id)!
const kilobytes = (bytes: number): string => (bytes / 1000).toFixed(1)
const actions = {
  idle: 'Load',
  failed: 'Retry',
  loading: 'Cancel',
  starting: 'Cancel',
  running: 'Unload',
  stopping: 'Load',
}

function sizeOf({
  entry,
  progress: { loaded, total },
  timings: { requested = 0, running },
  state,
}: ModuleStatus): string {
  const time = state === 'running' && running ? ` · ${Math.round(running - requested)}\u00a0ms` : ''
  if (entry.module) return `in shell${time}`
  if (total === undefined) return 'size unknown'
  return `${state === 'loading' ? `${kilobytes(loaded)} of ` : ''}${kilobytes(total)} kB${time}`
}

function addCard(host: Host, { name, entry }: ModuleStatus): HTMLElement {
  const card = (byId('card') as HTMLTemplateElement).content.firstElementChild!.cloneNode(true) as HTMLElement
  card.ariaLabel = `Module ${name}`
  card.querySelector('h3')!.textContent = name
  card.querySelector('progress')!.ariaLabel = `Download of ${name}`
  card.querySelector('button')!.onclick = ({ target }) => {
    const unloads = ['Unload', 'Cancel'].includes((target as Element).textContent!)
    // A failure shows on the card, through the status.
    host[unloads ? 'unload' : 'load'](name).catch(() => {})
  }
  return byId(entry.module ? 'from-code' : 'from-catalog').appendChild(card)
}

function update(card: HTMLElement, status: ModuleStatus): void {
  const { state, version, error, progress, dependsOn, entry } = status
  const texts = {
    '.version': version,
    '.state': state,
    '.facts': `${entry.load === 'startup' ? 'At start-up' : 'On demand'}${dependsOn.length ? `, after ${dependsOn}` : ''}`,
    '.error': error?.reason ?? '',
    '.size': sizeOf(status),
    button: actions[state],
  }
  for (const [selector, text] of Object.entries(texts)) card.querySelector(selector)!.textContent = text
  card.dataset.state = state
  card.querySelector('progress')!.value =
    state === 'running' ? 1 : progress.loaded / (progress.total || Number.POSITIVE_INFINITY)
}

/** Keeps one card for each module up to date. */
export function showCards(host: Host): void {
  const cards = new Map<string, HTMLElement>()
  host.modules.subscribe((modules) => {
    for (const status of modules) {
      if (!cards.has(status.name)) cards.set(status.name, addCard(host, status))
      update(cards.get(status.name)!, status)
    }
    const counts = ['running', 'loading', 'failed'].map(
      (state) => `${modules.filter((status) => status.state === state).length} ${state}`,
    )
    byId('summary').textContent = counts.join(' · ')
  })
}

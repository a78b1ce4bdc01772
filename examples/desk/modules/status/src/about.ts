import { h } from '@desk/contracts'
import { effect, type ModuleStatus, Modules } from 'marquetry'
import type { Dialog } from 'marquetry/ui'

const tones: Partial<Record<ModuleStatus['state'], string>> = { running: 'good', failed: 'bad' }

const row = ({ name, version, state }: ModuleStatus) =>
  h(
    'tr',
    {},
    h('td', {}, name),
    h('td', { className: 'muted' }, version),
    h('td', {}, h('span', { className: `pill ${tones[state] ?? ''}` }, state)),
  )

export const about: Dialog = {
  name: 'about',
  title: 'About Order Desk',
  mount(element, scope) {
    element.className = 'stack'
    element.innerHTML = `
      <p>A sample of Marquetry. Each module is built and published on its own. The data is made up, and stays in this
        browser.</p>
      <div class="card flush">
        <table><thead><tr><th>Module</th><th>Version</th><th>State</th></tr></thead><tbody></tbody></table>
      </div>`
    const { modules } = scope.get(Modules)
    return effect(() => element.querySelector('tbody')!.replaceChildren(...modules.value.map(row)))
  },
}

import { createHost } from 'marquetry'
import { Regions, ui, Views } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

export default {
  title: 'Views on demand',
  summary: 'The buttons come from the catalog. The module is fetched only when one of its views is wanted.',
  order: 70,
  async run(stage) {
    stage.innerHTML = `
      <div class="row"></div>
      <marquetry-region name="main" class="card">
        <span slot="empty" class="note">Nothing has been fetched yet.</span>
        <span slot="loading" class="note">Fetching the reports…</span>
      </marquetry-region>`
    const views = [
      { name: 'revenue', title: 'Revenue' },
      { name: 'returns', title: 'Returns' },
    ]
    const host = createHost({
      catalog: [
        { name: 'reports', load: 'on-demand', contributes: { views }, module: () => import('../modules/reports.js') },
      ],
      use: [ui({ root: stage })],
    })
    await host.start()
    for (const { name, meta } of host.offers(Views).value) {
      const button = stage.querySelector('.row')!.appendChild(document.createElement('button'))
      button.textContent = meta.title!
      button.onclick = () => host.get(Regions).navigate('main', name!)
    }
    return host
  },
} satisfies Recipe

import { createHost, fromUrl } from 'marquetry'
import { ui } from 'marquetry/ui'
import { addPanel } from '../../panel.js'
import { showCards } from './cards.js'

const host = createHost({
  catalog: [
    {
      name: 'A',
      version: '1.0.0',
      dependsOn: ['D'],
      module: { start: (ctx) => addPanel(ctx, 'Is first in the catalog, but waited for D.') },
    },
    {
      name: 'B',
      version: '1.4.2',
      module: { start: (ctx) => addPanel(ctx, 'Depends on nothing, so it started first.', 'C') },
    },
    {
      name: 'C',
      version: '1.0.0',
      load: 'on-demand',
      module: { start: (ctx) => addPanel(ctx, 'Was loaded on demand.') },
    },
    {
      name: 'D',
      version: '1.1.0',
      dependsOn: { B: '^1.4.0' },
      module: { start: (ctx) => addPanel(ctx, 'Waited for B.') },
    },
    fromUrl('catalog.json'),
  ],
  use: [ui()],
})

showCards(host)
host.start()

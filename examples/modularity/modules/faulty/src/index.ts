import { defineModule } from 'marquetry'
import { addPanel } from '../../../panel.js'

let attempts = 0

export default defineModule({
  start(ctx) {
    // A start is a transaction: nobody sees this view unless the whole of it succeeds.
    addPanel(ctx, 'Started at the second attempt.')
    if (attempts++ === 0) throw new Error('it throws on purpose, the first time.')
  },
})

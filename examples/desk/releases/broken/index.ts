// Takes the place of the file of this name in modules/orders/src.
import { region } from '@desk/contracts'
import { defineModule } from 'marquetry'
import { Regions } from 'marquetry/ui'

export default defineModule({
  start(ctx) {
    // A start is a transaction, so nobody ever sees this tab.
    ctx.get(Regions).add({ region: region.main, title: 'Half done', mount() {} })
    throw new Error('this release is broken on purpose.')
  },
})

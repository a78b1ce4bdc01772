import { defineModule } from 'marquetry'
import { Regions } from 'marquetry/ui'

export default defineModule({
  start(ctx) {
    const regions = ctx.get(Regions)
    regions.add({ name: 'revenue', mount: (element) => element.append('Revenue is up 4% on last month.') })
    regions.add({ name: 'returns', mount: (element) => element.append('12 parcels came back.') })
  },
})

import { defineModule } from 'marquetry'
import { Commands } from 'marquetry/ui'

// Its menu items, its title and its keys are in the catalog, so the module brings only the work.
export default defineModule({
  start(ctx) {
    ctx.get(Commands).add({
      name: 'export',
      run(format: string | undefined) {
        document.querySelector('#stage output')!.textContent = `Exported as ${format ?? 'CSV'}`
      },
    })
  },
})

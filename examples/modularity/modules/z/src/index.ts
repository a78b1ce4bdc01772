import { defineModule } from 'marquetry'
import { addPanel } from '../../../panel.js'

export default defineModule({ start: (ctx) => addPanel(ctx, 'Stands alone, so it waited for nobody.') })

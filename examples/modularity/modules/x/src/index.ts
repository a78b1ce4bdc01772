import { defineModule } from 'marquetry'
import { addPanel } from '../../../panel.js'

export default defineModule({ start: (ctx) => addPanel(ctx, 'Was not requested until it was asked for.') })

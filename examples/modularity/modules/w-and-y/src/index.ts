import { defineModule } from 'marquetry'
import { addPanel } from '../../../panel.js'

export const W = defineModule({ start: (ctx) => addPanel(ctx, 'Shares a file with Y. The server sends it slowly.') })

export const Y = defineModule({ start: (ctx) => addPanel(ctx, 'Came in the same file as W, and waited for it.', 'X') })

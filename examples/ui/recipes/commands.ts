import { createHost, effect, signal } from 'marquetry'
import { Commands, commands, ui } from 'marquetry/ui'
import type { Recipe } from '../recipe.js'

/** Stands in for a request that takes a while. */
const post = (signal: AbortSignal) =>
  new Promise((resolve, reject) => {
    setTimeout(resolve, 1500)
    signal.addEventListener('abort', () => reject(signal.reason))
  })

export default {
  title: 'Commands',
  summary: 'Type a message, then press Send or Ctrl+Enter. Cancel it on its way, or send "fail" to see an error.',
  order: 100,
  async run(stage) {
    stage.innerHTML = `
      <form class="row">
        <input aria-label="Message"> <button>Send</button> <button type="button" id="cancel">Cancel</button>
      </form>
      <output></output>`
    const input = stage.querySelector('input')!
    const host = createHost({ use: [ui({ root: stage }), commands()] })
    const { add, bind } = host.get(Commands)
    const draft = signal('')
    const sent = signal('Nothing sent yet')
    input.oninput = () => {
      draft.value = input.value
    }

    const send = add({
      name: 'send',
      keys: 'Mod+Enter',
      canRun: () => draft.value !== '',
      async run(_, signal) {
        const message = draft.value
        await post(signal)
        if (message === 'fail') throw new Error('the server is down')
        sent.value = `Sent: ${message}`
      },
    })
    const cancel = add({ canRun: () => send.running.value, run: send.cancel })

    bind(stage.querySelector('form')!, send)
    bind(stage.querySelector('#cancel')!, cancel)
    host.own(
      effect(() => {
        const status = send.running.value ? 'Sending…' : (send.error.value?.reason ?? sent.value)
        stage.querySelector('output')!.textContent = status
      }),
    )
    await host.start()
    return host
  },
} satisfies Recipe

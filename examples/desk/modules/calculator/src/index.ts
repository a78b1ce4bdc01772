import { region } from '@desk/contracts'
import { defineModule } from 'marquetry'
import { Commands, Menus, Regions } from 'marquetry/ui'
import { Calculator } from './calculator'
import { drawKeypad } from './keypad'
import './calculator.css'

export default defineModule({
  start(ctx) {
    const regions = ctx.get(Regions)
    regions.add({
      name: 'calculator',
      // Save and the order's commands stay with the editor while the user is adding up.
      passive: true,
      viewModel: () => new Calculator(),
      mount(element, scope, view) {
        drawKeypad(element, scope, view)
        return () => document.activeElement === document.body && regions.focused.value?.element.focus()
      },
    })

    const shown = () => regions.find(region.tools)?.views.value.find(({ name }) => name === 'calculator')
    const command = ctx.get(Commands).add({
      name: 'calculator',
      title: 'Calculator',
      icon: 'M5 3h14v18H5zM8 6.5h8v3H8zM8.5 13.5h0M12 13.5h0M15.5 13.5h0M8.5 17.5h0M12 17.5h0M15.5 17.5h0',
      keys: 'Alt+C',
      async run() {
        await (shown()?.close() ?? regions.navigate(region.tools, 'calculator'))
        shown()?.element.focus()
      },
    })
    for (const path of ['main/View', 'ribbon/Home']) {
      ctx.get(Menus).add({ path, command, group: 'Tools', order: 30, checked: () => !!shown() })
    }
  },
})

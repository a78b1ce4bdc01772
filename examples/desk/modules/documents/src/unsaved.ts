import { type Dialog, dialogName } from 'marquetry/ui'

export const Unsaved = dialogName<object, 'save' | 'discard'>('unsaved')

export const unsavedDialog: Dialog<object, 'save' | 'discard'> = {
  name: Unsaved,
  mount(element) {
    // A form whose method is "dialog" closes it with the value of the button.
    element.innerHTML = `
      <p>Your changes will be lost if you do not save them.</p>
      <form method="dialog" class="buttons">
        <button value="discard" class="danger">Discard</button>
        <button>Keep editing</button>
        <button value="save" class="primary" autofocus>Save</button>
      </form>`
  },
}

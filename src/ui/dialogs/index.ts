export {
  CurrentDialog,
  type Dialog,
  DialogFrame,
  type DialogName,
  type DialogOptions,
  type DialogResult,
  Dialogs,
  dialogName,
  type OpenDialog,
} from './dialog.js'
export { dialogs } from './dialogs.js'

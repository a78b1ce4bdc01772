import type { Scope } from '../../scope/scope.js'
import { WindowOpened } from '../windows/windows.js'
import { newElement, newWindow } from './page.js'

/** Listens for keys in the page and in each pop-up window, and has the ready elements defined in those. */
export function followDocuments(host: Scope, press: (event: KeyboardEvent) => void): void {
  document.addEventListener('keydown', press, { signal: host.signal })
  host.on(WindowOpened, ({ window: popUp, scope: { signal } }) => {
    if (popUp.document === document) return
    const announce = (): void => void document.dispatchEvent(new CustomEvent(newWindow, { detail: popUp }))
    popUp.document.addEventListener('keydown', press, { signal })
    document.addEventListener(newElement, announce, { signal })
    announce()
  })
}

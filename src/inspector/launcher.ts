import type { Scope } from '../index.js'
import { addLayer } from './layer.js'

const css = `aside{position:fixed;right:12px;bottom:40px;z-index:2147483645}
button{display:block;width:32px;height:32px;padding:0;border-radius:50%;cursor:pointer;font:16px/1 system-ui,sans-serif;
color:light-dark(#1d5bd6,#8ab4ff);background:light-dark(#fff,#1d2129);border:1px solid light-dark(#c3cad6,#4a5363);box-shadow:0 2px 8px #0003}
@media print{aside{display:none}}`

/** Puts the button that opens the inspector in a corner of the page, until `scope` ends. */
export function addLauncher(scope: Scope, toggle: () => unknown): void {
  const label = 'Inspect modules'
  const button = Object.assign(document.createElement('button'), { ariaLabel: label, title: label, onclick: toggle })
  const corner = Object.assign(document.createElement('aside'), { ariaLabel: 'Developer tools' })
  button.append('❖')
  corner.append(button)
  addLayer(scope, 'marquetry-inspector-button', css).append(corner)
}

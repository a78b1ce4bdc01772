export type { MenuElement } from './define-element.js'
export { type MenuItem, type MenuNode, Menus } from './menu.js'

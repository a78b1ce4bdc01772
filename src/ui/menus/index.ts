export { type MenuItem, type MenuNode, Menus } from './menu.js'

export { fromPrism, type PrismSourceOptions } from './from-prism.js'
export type { Locate, PrismLocation, PrismModule, PrismValue } from './prism-module.js'

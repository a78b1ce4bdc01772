export { type BuildOptions, marquetry } from './marquetry.js'

export { allowOrigins } from './allow-origins.js'
export { signed } from './signed.js'

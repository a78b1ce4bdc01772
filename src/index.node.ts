// What `marquetry` is in Node: the same names and types, with the parts that touch files swapped in.
export * from './index.js'
export { createHost } from './node/create-host.js'
export { fromUrl } from './node/from-url.js'

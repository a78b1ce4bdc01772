// All that the shell and the modules know of one another. Each bundles its own copy: a contract is its id.
export * from './documents'
export * from './draw'
export * from './names'
export * from './store'

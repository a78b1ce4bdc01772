export { type DirectorySourceOptions, fromDirectory } from './from-directory.js'

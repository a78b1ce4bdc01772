// Gives the loader as Node itself runs it, whatever runs the file that asks.
export = (): Promise<unknown> => import('./load-entry.js')

import { posix } from 'node:path'
import type { Plugin } from 'vite'
import { names } from '../offline/format.js'
import { runWorker } from '../offline/worker.js'

/** Gives a shell the service worker that `offline()` registers, and tells its pages where that is. */
export function offlinePlugin(): Plugin {
  let base = '/'
  return {
    name: 'marquetry:offline',
    apply: 'build',
    configResolved(config) {
      base = config.base
    },
    buildStart() {
      const source = `(${runWorker})(self, ${JSON.stringify(names)})\n`
      this.emitFile({ type: 'asset', fileName: names.worker, source })
    },
    transformIndexHtml(_html, { path }) {
      const content = base === './' ? `${posix.relative(posix.dirname(path), '/') || '.'}/` : base
      return [{ tag: 'meta', attrs: { name: names.meta, content }, injectTo: 'head' }]
    },
  }
}

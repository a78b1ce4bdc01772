import { moduleFiles } from './projects.js'

/** A built module that shows its version. `lazy[name]()` in the page loads a chunk that is the same in each version. */
export const showing = (name: string, version: string, marquetry = {}) =>
  moduleFiles(
    name,
    `import './look.css'
    export default {
      start(ctx) {
        const line = Object.assign(document.createElement('p'), { className: 'line', textContent: '${name} ${version}' })
        document.body.append(line)
        ctx.own(() => line.remove())
        globalThis.lazy = { ...globalThis.lazy, '${name}': async () => (await import('./extra.ts')).text }
      },
    }`,
    { 'src/look.css': '.line { color: rgb(0, 0, 200) }', 'src/extra.ts': `export const text = 'extra of ${name}'` },
    { version, marquetry },
  )

/** A shell under a strict policy. `code` makes `catalog`; the page has `host`, and `ready` for its start. */
export const shellWith = (code: string, title = 'Shell') => ({
  'package.json': { name: 'shell', type: 'module' },
  'index.html': `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>${title}</title>
    <meta http-equiv="Content-Security-Policy" content="default-src 'self' http://127.0.0.1:*; object-src 'none'; base-uri 'self'">
    <script type="module" src="/main.js"></script></head><body></body></html>`,
  'main.js': `import { createHost, fromUrl } from 'marquetry'
    ${code}
    globalThis.title = '${title}'
    globalThis.host = createHost({ catalog })
    globalThis.ready = host.start().then(({ errors }) => errors.map(({ message }) => message))`,
})

/** In the page: the lines that modules show. */
export const lines = `[...document.querySelectorAll('.line')].map((line) => line.textContent).sort()`

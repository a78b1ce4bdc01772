import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { need } from '../../scripts/programs.js'
import { root, tempFolder, writeFiles } from './folders.js'
import { startServer } from './server.js'

/** Serves a feed with nginx, by the config in the docs. Only its address and its root are filled in. */
export async function startNginx(feed: string) {
  const [, documented] = /```nginx\n(.*?)```/s.exec(readFileSync(join(root, 'docs/deployment.md'), 'utf8'))!
  // nginx cannot pick a free port, so it takes one that has just been given up.
  const { url, close } = await startServer()
  await close()
  const home = tempFolder()
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`)
  writeFiles(home, {
    'nginx.conf': `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
      http {
        types { application/javascript js; text/css css; application/json json; image/svg+xml svg; }
        log_format paths $request_uri; access_log access.log paths; ${temporary.join(' ')}
        ${documented.replace('listen 8080', `listen ${new URL(url).host}`).replace('/srv/feed', `"${feed}"`)}
      }`,
  })
  const child = spawn(need('nginx'), ['-p', home, '-c', 'nginx.conf', '-e', 'stderr'])
  const exited = once(child, 'exit')
  let errors = ''
  child.stderr.on('data', (text) => (errors += text))
  onTestFinished(async () => {
    child.kill()
    await exited
  })
  await expect
    .poll(() =>
      fetch(`${url}/catalog.json`).then(
        ({ status }) => status,
        () => errors,
      ),
    )
    .toBe(200)
  return { url, requests: () => readFileSync(join(home, 'access.log'), 'utf8').split('\n') }
}

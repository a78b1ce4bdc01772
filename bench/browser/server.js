// One HTTP/2 server for every contender: files from memory, Brotli, and a delay before each answer.
import { execFileSync } from 'node:child_process'
import { createHash, X509Certificate } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { createSecureServer } from 'node:http2'
import { join, sep } from 'node:path'
import { brotliCompressSync, constants } from 'node:zlib'
import { lookup } from 'mrmime'

const delay = 50

/** A certificate for 127.0.0.1, and the hash by which Chromium is told to trust it. Chromium caches nothing otherwise. */
export function certificate(folder) {
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')]
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=127.0.0.1'
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' })
  const spki = new X509Certificate(readFileSync(cert)).publicKey.export({ type: 'spki', format: 'der' })
  return { key: readFileSync(key), cert: readFileSync(cert), hash: createHash('sha256').update(spki).digest('base64') }
}

function answerFor(file, path) {
  const body = brotliCompressSync(readFileSync(file), { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } })
  const headers = {
    'content-type': lookup(path) ?? 'application/octet-stream',
    'content-encoding': 'br',
    'cache-control': /\/(assets|modules)\//.test(path) ? 'public, max-age=31536000, immutable' : 'no-cache',
    etag: `"${createHash('sha1').update(body).digest('hex')}"`,
  }
  return { headers, body }
}

/** Serves a folder on loopback. `requests` lists the paths that were asked for. */
export async function serve(site, { key, cert }) {
  const files = new Map()
  for (const name of readdirSync(site, { recursive: true })) {
    const path = `/${name.replaceAll(sep, '/')}`
    if (statSync(join(site, name)).isFile()) files.set(path, answerFor(join(site, name), path))
  }
  const requests = []
  const server = createSecureServer({ key, cert })
  server.on('stream', (stream, request) => {
    const path = request[':path'] === '/' ? '/index.html' : request[':path']
    const { headers, body } = files.get(path) ?? {}
    requests.push(path)
    // A page may be closed before all of its requests are answered.
    stream.on('error', () => {})
    setTimeout(() => {
      if (stream.destroyed) return
      const status = !body ? 404 : request['if-none-match'] === headers.etag ? 304 : 200
      stream.respond({ ':status': status, ...headers }, { endStream: status !== 200 })
      if (status === 200) stream.end(body)
    }, delay)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `https://127.0.0.1:${server.address().port}/`, requests, close: () => server.close() }
}

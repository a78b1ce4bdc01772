// Builds the examples and serves them on loopback. PORT chooses the port.
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import * as modularity from './modularity/site.js'

const site = fileURLToPath(new URL('../.cache/modularity', import.meta.url))
await modularity.build(site)
const server = createServer(modularity.handler(site))
server.listen(Number(process.env.PORT ?? 0), '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
)

import { createHost, fromUrl } from 'marquetry'
import { fallback } from 'marquetry/fallback'
import { ui } from 'marquetry/ui'

// The shell names no module. It runs what the feed lists, and asks for new versions every ten seconds.
const host = createHost({
  catalog: [fromUrl(`${import.meta.env.BASE_URL}feed/catalog.json`, { poll: 10_000 })],
  use: [ui(), fallback()],
})

host.start()

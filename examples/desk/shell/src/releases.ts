import { Notified } from '@desk/contracts'
import { type Host, type MarquetryError, ModuleChanged } from 'marquetry'

const keyOf = (module: string) => `desk.last-good.${module}`

/** Tells the user of each module that is replaced, and remembers the entries that have worked. */
export function announceReleases(host: Host): void {
  const versions = new Map<string, string>()
  host.on(ModuleChanged, ({ name, version, state, entry }) => {
    if (state !== 'running') return
    const before = versions.get(name) ?? version
    versions.set(name, version)
    if (entry.entry) localStorage.setItem(keyOf(name), JSON.stringify(entry))
    if (before === version) return
    const text = `It has replaced ${before} with no reload, and your work is as you left it.`
    host.emit(Notified, { title: `Updated ${name} to ${version}`, text, tone: 'good' })
  })
}

/** A page that opens on a bad release has no running version to keep, so it takes the last that worked here. */
export async function fallBack(host: Host, failed: readonly string[]): Promise<void> {
  for (const name of failed) {
    const { version, error } = host.status(name)!
    const entry = JSON.parse(localStorage.getItem(keyOf(name)) ?? 'null')
    if (!error || !entry || entry.version === version) continue
    await host.replace(entry).then(
      () => reportError(host, error),
      // The host has reported this failure too.
      () => {},
    )
  }
}

/** Every failure comes here. A module that fails to start, and yet runs, has had a new version refused. */
export function reportError(host: Host, error: MarquetryError): void {
  console.error(error)
  const { module, code, reason } = error
  const status = module ? host.status(module) : undefined
  const refused = status?.state === 'running' && ['start-failed', 'import-failed', 'integrity-mismatch'].includes(code)
  if (!module && code === 'download-failed') {
    host.emit(Notified, { title: 'The server cannot be reached', text: 'Updates will go on when it is back.' })
  } else {
    const title = module ? `A problem in ${module}` : 'Something went wrong'
    const text = refused ? `A bad release was refused, and you keep ${status.version}. ${reason}` : reason
    host.emit(Notified, { title, text, tone: 'bad' })
  }
}

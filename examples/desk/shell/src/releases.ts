import { type Notice, Notified } from '@desk/contracts'
import { type Host, type MarquetryError, ModuleChanged } from 'marquetry'

const keyOf = (module: string) => `desk.last-good.${module}`

/** Tells the user of each module that is replaced, and remembers the entries that have worked. */
export function announceReleases(host: Host): void {
  const versions = new Map<string, string>()
  host.on(ModuleChanged, ({ name, version, state, entry }) => {
    if (state === 'failed') versions.set(name, version)
    if (state !== 'running') return
    const before = versions.get(name) ?? version
    versions.set(name, version)
    if (entry.entry) localStorage.setItem(keyOf(name), JSON.stringify(entry))
    if (before === version) return
    const text = `It has replaced ${before} with no reload, and your work is as you left it.`
    host.emit(Notified, { title: `Updated ${name} to ${version}`, text, topic: name, tone: 'good' })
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

const refusals = ['start-failed', 'import-failed', 'integrity-mismatch']

function noticeOf(host: Host, { module, code, reason }: MarquetryError): Notice | undefined {
  const status = module ? host.status(module) : undefined
  // A module that has failed to start, and yet runs, has had a new version refused.
  if (status?.state === 'running' && refusals.includes(code)) {
    const text = `You keep ${status.version}, and your work. ${reason}`
    return { title: `Refused a bad release of ${module}`, text, topic: module, tone: 'bad' }
  }
  if (!module && code === 'download-failed') {
    return { title: 'The server cannot be reached', text: 'Updates will go on when it is back.' }
  }
  // The notice of the module that failed says why its views are missing.
  if (code === 'unknown-view' && host.modules.value.some(({ state }) => state === 'failed')) return
  return { title: module ? `A problem in ${module}` : 'Something went wrong', text: reason, topic: module, tone: 'bad' }
}

/** Every failure in the host comes here. */
export function reportError(host: Host, error: MarquetryError): void {
  console.error(error)
  const notice = noticeOf(host, error)
  if (notice) host.emit(Notified, notice)
}

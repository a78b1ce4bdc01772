import type { FileInfo } from '../../catalog/entry.js'
import { maxFileBytes } from '../../catalog/limits.js'
import type { FileEntry } from '../../host/loader.js'
import { fetchBytes } from '../../web/fetch-bytes.js'
import { fetchModule } from '../../web/fetch-module.js'
import { infoOf, isRemote, type Terms } from './terms.js'
import type { Version } from './version.js'

const timeLimit = 60_000

/** Downloads a file that its module did not need in order to start, or that its entry does not list. */
export async function download(
  file: string,
  info: FileInfo,
  signal: AbortSignal = AbortSignal.timeout(timeLimit),
): Promise<Uint8Array> {
  const entry = { entry: file, files: { [file]: info } } as FileEntry
  const [fetched] = /\.json($|\?)/i.test(file)
    ? [await fetchBytes({ url: file, init: { signal }, maxBytes: info.size ?? maxFileBytes })]
    : await fetchModule(entry, { signal, progress() {} })
  return fetched!.bytes
}

/** Downloads what these versions have imported and no hash speaks for, so that a change in it can be seen. */
export async function downloadAgain(versions: readonly Version[], terms: Terms): Promise<void> {
  const files = versions
    .flatMap((version) => [...version.reach()])
    .filter(({ file, bytes }) => bytes && isRemote(file) && !terms.fetched.has(file) && !infoOf(file, terms).integrity)
    .map(({ file }) => file)
  await Promise.all(
    [...new Set(files)].map(async (file) =>
      terms.fetched.set(file, await download(file, infoOf(file, terms)).catch(() => undefined)),
    ),
  )
}

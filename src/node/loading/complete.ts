// Downloads happen here, on the main thread: later versions of Node block it for as long as a hook takes.
import { ask } from './ask.js'
import { download } from './download.js'

/** Downloads whatever a version needs in order to run and does not have yet. Gives the URL to import. */
export async function complete(url: string, signal?: AbortSignal): Promise<string> {
  for (;;) {
    const { usable, wanted } = await ask('missing', url)
    if (!wanted.length) return usable
    await Promise.all(wanted.map(async (each) => ask('fill', each.url, await download(each.file, each.info, signal))))
  }
}

/** Carries out a module's `import()` of a file that is still to be downloaded. */
export async function importLazily(url: string): Promise<unknown> {
  return import(await complete(url))
}

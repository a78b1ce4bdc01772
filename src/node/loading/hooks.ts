// Node's module hooks. They run on a thread of their own, and leave alone every import that no module has made.
import { type InitializeHook, isBuiltin, type LoadHook, type ResolveHook } from 'node:module'
import type { MessagePort } from 'node:worker_threads'
import { codeOf, MarquetryError, quote, reasonOf } from '../../scope/error.js'
import { libraryOf } from '../host-libraries.js'
import type { Answer, Letter } from './ask.js'
import { facadeOf, helperUrls, lazyFacadeOf } from './facade.js'
import { locate } from './locate.js'
import { answersFrom } from './questions.js'
import { isRemote } from './terms.js'
import type { Version } from './version.js'
import { isVersioned, Versions } from './versions.js'

const versions = new Versions()

/** Begins to answer the main thread. */
export const initialize: InitializeHook<MessagePort> = (port) => {
  const answers = answersFrom(versions)
  port.on('message', async ({ question, args, reply, done }: Letter) => {
    let answer: Answer
    try {
      answer = { value: await Reflect.apply(answers[question], answers, args) }
    } catch (cause) {
      answer = { error: { code: codeOf(cause, 'import-failed'), reason: reasonOf(cause) } }
    }
    reply.postMessage(answer)
    Atomics.store(done, 0, 1)
    Atomics.notify(done, 0)
  })
}

const lazyMark = '#lazy'

function leadTo(version: Version, isNeeded: boolean): ReturnType<ResolveHook> {
  // `import.meta.resolve` comes this way too, and may ask for an image.
  const isScript = /(\.(m?js|json)|\/[^.]*)$/i.test(new URL(version.file).pathname)
  const isLate = !isNeeded && isScript && versions.missing(version).length > 0
  return { url: isLate ? version.url + lazyMark : version.url, shortCircuit: true }
}

async function follow(importer: Version, ...[specifier, context, next]: Parameters<ResolveHook>) {
  const { terms } = importer
  const request = { specifier, kind: 'dynamic' } as const
  const sharedFrom = terms.libraries.get(libraryOf(specifier))
  if (sharedFrom) return next(specifier, { ...context, parentURL: sharedFrom })
  if (isBuiltin(specifier) || /^(node|data):/.test(specifier))
    return next(specifier, { ...context, parentURL: import.meta.url })
  const linked = versions.linked(importer, request)
  if (linked) return leadTo(linked, importer.needs(specifier))
  const located = locate(request, importer.file)
  if (!located && isRemote(importer.file)) {
    const reason = `${importer.file} imports ${quote(specifier)}, which the host does not share with it. Name it in "shared" and install it beside the host, or bundle it.`
    throw new MarquetryError('import-failed', reason)
  }
  const resolved = located ? { url: located, shortCircuit: true } : await next(specifier, context)
  if (!isVersioned(resolved.url, terms)) return resolved
  return leadTo(versions.link(importer, request, resolved.url), importer.needs(specifier))
}

/** Leads a module's imports to the host's libraries, and to the right versions of its own files. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (helperUrls.includes(specifier)) return { url: specifier, shortCircuit: true }
  const importer = versions.at(context.parentURL)
  if (!importer) return versions.at(specifier) ? { url: specifier, shortCircuit: true } : next(specifier, context)
  try {
    return await follow(importer, specifier, context, next)
  } catch (error) {
    if (importer.needs(specifier)) importer.fail()
    throw error
  }
}

/** Gives Node the very bytes that were read and checked. */
export const load: LoadHook = async (url, context, next) => {
  const late = url.endsWith(lazyMark) && versions.at(url.slice(0, -lazyMark.length))
  if (late) return { format: 'module', source: lazyFacadeOf(late), shortCircuit: true }
  const version = versions.at(url)
  if (!version) return next(url, context)
  version.servedFor ??= version.terms
  const { format, bytes } = version
  if (!bytes) throw new MarquetryError('import-failed', `${version.file} has not been downloaded. Use import() for it.`)
  if (format === 'other') return next(url, { ...context, source: bytes } as typeof context)
  if (format === 'commonjs') return { format: 'module', source: await facadeOf(version, versions), shortCircuit: true }
  return { format, source: version.text, shortCircuit: true }
}

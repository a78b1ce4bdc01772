import type { CatalogFile } from '../catalog/entry.js'
import type { Place } from '../catalog/problem.js'
import { BucketFiles, urlInBucket } from '../feed/store/bucket-files.js'
import { isInBucket } from '../feed/store/open-store.js'
import { includeBeside, openCatalog, urlOf } from '../prism/open-catalog.js'
import { readPrism } from '../prism/read-prism.js'
import { readCatalogJson, readManifestJson } from '../readers/read-json.js'
import { matches, signatureOf } from '../web/secure/signature.js'
import { checkStrictJson } from './check-strict-json.js'
import type { Finding } from './finding.js'

/** A catalog or manifest of any kind, as its reader found it. */
export interface OpenedFile {
  readonly file: string
  /** What its relative paths resolve against. */
  readonly url: string
  readonly isPrism: boolean
  readonly catalog: CatalogFile
  readonly findings: Finding[]
  spotOf(path: Place['path']): Pick<Finding, 'file' | 'line'>
}

/** How long one file may take to come from a server, in milliseconds. */
export const readTimeout = 30_000

/** The first character decides, so that any file ending will do; the ending only where it is neither "<" nor "{". */
function isXml(bytes: Uint8Array, file: string): boolean {
  if (/\.json[c5]?$/i.test(file)) return false
  const first = bytes.find((byte) => byte > 0x20 && byte < 0x7f)
  return first === 0x3c || (first !== 0x7b && /\.(xa?ml|config)$/i.test(file))
}

/** Reads a JSON catalog, a manifest, a XAML catalog or an App.config from a path or a URL. */
export async function openFile(file: string): Promise<OpenedFile> {
  const init = { signal: AbortSignal.timeout(readTimeout) }
  const { bytes, url } = isInBucket(file)
    ? { bytes: await new BucketFiles().read(urlInBucket(file)), url: urlInBucket(file) }
    : await openCatalog(urlOf(file), init, file)
  if (isXml(bytes, file)) {
    const { catalog, problems, spotOf } = await readPrism(bytes, file, includeBeside(url, file, init))
    return { file, url, isPrism: true, catalog, findings: problems, spotOf: (path) => spotOf(path) ?? { file } }
  }
  let reading = /(^|[\\/])module\.json$/i.test(file) ? undefined : readCatalogJson(bytes, file)
  const isEntry = (data: object): boolean => !('modules' in data) && 'name' in data && 'entry' in data
  const isCatalog = !!reading && !isEntry(reading.catalog)
  if (!reading || !isCatalog) reading = readManifestJson(bytes, file)
  const { catalog, problems, lineOf } = reading
  const findings = problems.map((problem): Finding => ({ ...problem, file, line: lineOf(problem.place?.path ?? []) }))
  // No browser reads a manifest.
  if (isCatalog) findings.push(...checkStrictJson(bytes, file, reading))
  const signature = signatureOf(catalog)
  if (signature && !(await matches(catalog, signature))) {
    const message = 'The catalog was changed after it was signed. Restore it, or run "marquetry sign".'
    findings.push({ code: 'invalid-signature', severity: 'error', message, file, line: lineOf(['signature']) })
  }
  return { file, url, isPrism: false, catalog, findings, spotOf: (path) => ({ file, line: lineOf(path) }) }
}

import { visit } from 'jsonc-parser'
import type { CatalogFile } from '../catalog/entry.js'
import type { Place, Problem } from '../catalog/problem.js'
import { readCatalog } from '../catalog/read-catalog.js'
import { decodeText } from '../readers/decode-text.js'
import type { Reading } from '../readers/read-json.js'
import { parseStrictJson } from '../web/from-url.js'
import type { Finding } from './finding.js'

/** The line of the first comment or trailing comma. */
function firstLooseLine(text: string): number | undefined {
  let first: number | undefined
  visit(text, { onError: (_error, _offset, _length, line) => (first ??= line + 1) }, { disallowComments: true })
  return first
}

/** Warns of each value that the reader has put right, such as `"load": "OnDemand"`, and that a browser refuses. */
function checkValues(written: CatalogFile, file: string, { catalog, lineOf }: Reading): Finding[] {
  const pathOf = ({ place }: Problem): Place['path'] => place?.path ?? []
  const aboutValues = (data: CatalogFile): Problem[] =>
    readCatalog(data, file).problems.filter((problem) => typeof pathOf(problem).at(-1) === 'string')
  const refusedByAll = new Set(aboutValues(catalog).map((problem) => String(pathOf(problem))))
  return aboutValues(written)
    .filter((problem) => !refusedByAll.has(String(pathOf(problem))))
    .map((problem) => {
      const { code, module } = problem
      const message = `${problem.message} Node reads it as it is, but a browser refuses it.`
      return { code, severity: 'warning', message, module, file, line: lineOf(pathOf(problem)) }
    })
}

/** Warns of what the commands and Node have read in a catalog, and `fromUrl` in a browser cannot. */
export function checkStrictJson(bytes: Uint8Array, file: string, reading: Reading): Finding[] {
  let written: CatalogFile
  try {
    written = parseStrictJson(bytes) as CatalogFile
  } catch {
    const line = firstLooseLine(decodeText(bytes, file))
    const fault = line ? 'has comments or trailing commas. Remove them' : 'is not plain UTF-8. Save it as UTF-8'
    const message = `A browser cannot read this catalog, because it ${fault}, unless only Node reads it.`
    return [{ code: 'invalid-catalog', severity: 'warning', message, file, line }]
  }
  return checkValues(written, file, reading)
}

import { readFileSync, statSync } from 'node:fs'
import type { ErrorCode } from '../scope/error.js'
import { MarquetryError, reasonOf } from '../scope/error.js'
import { isAbsent } from './paths.js'

/**
 * Reads a whole file of at most `maxBytes`. If it cannot, the error has the given code and names the cause.
 * It blocks, so that a thousand modules which load at once do not hold a thousand files open.
 */
export function readFile(path: string, maxBytes: number, code: ErrorCode): Uint8Array<ArrayBuffer> {
  try {
    const stats = statSync(path)
    if (!stats.isFile()) throw new MarquetryError(code, `${path} is not a file. Correct the path.`)
    if (stats.size <= maxBytes) return readFileSync(path)
    throw new MarquetryError('limit-exceeded', `${path} is larger than the ${maxBytes} bytes that are allowed for it.`)
  } catch (cause) {
    if (cause instanceof MarquetryError) throw cause
    const why = isAbsent(cause)
      ? 'does not exist. Put the file there, or correct the path.'
      : `cannot be read: ${reasonOf(cause)}`
    throw new MarquetryError(code, `${path} ${why}`, { cause })
  }
}

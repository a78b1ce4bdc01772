import type { Problem } from '../catalog/problem.js'
import { Refusal } from '../readers/refusal.js'
import { MarquetryError } from '../scope/error.js'

/** A problem, with the file and the line that a person should open. */
export interface Finding extends Pick<Problem, 'code' | 'severity' | 'message' | 'module'> {
  readonly file: string
  readonly line?: number | undefined
}

/** The finding for a file that could not be read. Anything but a `MarquetryError` is a bug, and is thrown on. */
export function findingOf(error: unknown, file: string): Finding {
  if (!(error instanceof MarquetryError)) throw error
  const { code, reason } = error
  if (!(error instanceof Refusal)) return { code, severity: 'error', message: reason, file }
  const message = error.fault.replace(/^./, (first) => first.toUpperCase())
  return { code, severity: 'error', message, file: error.file, line: error.line }
}

/** Whether any finding is an error. */
export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some(({ severity }) => severity === 'error')
}

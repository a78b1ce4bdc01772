import { type ErrorCode, MarquetryError } from '../scope/error.js'

/** A file that cannot be read at all. It keeps the file and the line apart from the message, for tools. */
export class Refusal extends MarquetryError {
  readonly file: string
  readonly line: number | undefined
  /** The reason without the file and the line. */
  readonly fault: string

  constructor(code: ErrorCode, file: string, line: number | undefined, reason: string) {
    super(code, `${file}${line === undefined ? '' : `, line ${line}`}: ${reason}`)
    this.file = file
    this.line = line
    this.fault = reason
  }

  /** The inherited test goes by name, and would hold for every `MarquetryError`. */
  static override [Symbol.hasInstance](value: unknown): value is Refusal {
    return value instanceof MarquetryError && 'fault' in value
  }
}

/** The line, counted from 1, of a position in a text. */
export function lineAt(text: string, offset: number): number {
  let line = 1
  for (let index = 0; index < offset; index++) {
    if (text[index] === '\n' || (text[index] === '\r' && text[index + 1] !== '\n')) line++
  }
  return line
}

import { type ErrorCode, MarquetryError } from '../scope/error.js'

/** A file that cannot be read at all. It keeps the line apart from the message, for tools. */
export class Refusal extends MarquetryError {
  readonly line: number | undefined

  constructor(code: ErrorCode, file: string, line: number | undefined, reason: string) {
    super(code, `${file}${line === undefined ? '' : `, line ${line}`}: ${reason}`)
    this.line = line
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

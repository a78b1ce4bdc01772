/** Text with its control characters spelt out, line breaks aside, so that a name cannot drive the terminal. */
function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** Writes a line of output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`)
}

/** Writes a line about a failure or a warning. */
export function printError(text: string): void {
  process.stderr.write(`${printable(text)}\n`)
}
